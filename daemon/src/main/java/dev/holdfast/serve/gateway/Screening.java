package dev.holdfast.serve.gateway;

import static dev.holdfast.serve.gateway.GatewayErrors.throwIfBlocked;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.serve.denylist.Denylist;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Keeps refused blocks out of answers, under one {@link Denylist}. The index says whether a paid
 * root holds one at all. Only if it does is the part that was asked for walked before it is sent.
 */
final class Screening {
  private static final String INDEX = "index.html";

  private record Part(IpfsPath path, String scope) {}

  private final Denylist denylist;
  private final PaidBlocks blocks;
  private final Cache<Long, Optional<String>> holders =
      Caffeine.newBuilder().maximumSize(50_000).build();
  private final Cache<Part, Optional<String>> parts =
      Caffeine.newBuilder().maximumSize(10_000).build();

  Screening(Denylist denylist, PaidBlocks blocks) {
    this.denylist = denylist;
    this.blocks = blocks;
  }

  Denylist denylist() {
    return denylist;
  }

  void check(Cid block) {
    throwIfBlocked(denylist.refusal(block));
  }

  /** Why some block of this root is refused, if one is. */
  Optional<String> refusalWithin(PaidRoot paidRoot) {
    return denylist.isEmpty()
        ? Optional.empty()
        : holders.get(paidRoot.id(), _ -> blocks.firstOf(paidRoot, denylist::refusal));
  }

  /** Throws unless all that the node is about to send may be served. */
  void check(ContentRequest asked, PaidRoot paidRoot, Rendering rendering, Upstream node)
      throws IOException {
    List<Cid> cids = denylist.isEmpty() ? List.of() : rendering.cids();
    if (cids.isEmpty()) {
      return;
    }
    String scope =
        switch (rendering.form()) {
          case BLOCK -> "block";
          case CAR -> asked.dagScope();
          case TAR -> "all";
          case FILE, INDEX -> "entity";
        };
    boolean maybeIndex = rendering.form() == Rendering.Form.FILE && asked.path().trailingSlash();
    List<String> segments = asked.path().segments();
    checkPath(asked.path().root(), segments, scope, maybeIndex);
    for (int i = 0; i < cids.size(); i++) {
      // A rule for a path in a directory holds however that directory is reached.
      boolean aligned = cids.size() == segments.size() + 1;
      checkPath(
          cids.get(i),
          aligned ? segments.subList(i, segments.size()) : List.of(),
          aligned ? scope : "block",
          aligned && maybeIndex);
    }
    Optional<String> within = refusalWithin(paidRoot);
    if (within.isEmpty() || scope.equals("block")) {
      return;
    }
    Cid target = cids.getLast();
    boolean whole = scope.equals("all") && target.equals(paidRoot.root()) && segments.isEmpty();
    throwIfBlocked(whole ? within : walk(new Part(IpfsPath.of(target), scope), paidRoot, node));
    if (rendering.form() == Rendering.Form.FILE) {
      throwIfBlocked(walk(new Part(IpfsPath.of(target, INDEX), "entity"), paidRoot, node));
    }
  }

  private void checkPath(Cid root, List<String> segments, String scope, boolean maybeIndex) {
    String path = String.join("/", segments);
    throwIfBlocked(denylist.refusal(root, path));
    if (maybeIndex) {
      throwIfBlocked(denylist.refusal(root, path.isEmpty() ? INDEX : path + "/" + INDEX));
    }
    if (scope.equals("all")) {
      throwIfBlocked(denylist.refusalBelow(root, path));
    }
  }

  private Optional<String> walk(Part part, PaidRoot paidRoot, Upstream node) throws IOException {
    Optional<String> known = parts.getIfPresent(part);
    if (known != null) {
      return known;
    }
    var found = new AtomicReference<Optional<String>>(Optional.empty());
    try (NodeReply car = node.car(part.path(), paidRoot, part.scope())) {
      if (car.isSuccessful() && !Bodies.isCarOfNothing(car.source())) {
        Bodies.copyCar(
            car.source(),
            OutputStream.nullOutputStream(),
            cid -> found.set(found.get().or(() -> denylist.refusal(cid))));
      } else {
        node.confirmAbsence(part.path(), paidRoot);
      }
    }
    parts.put(part, found.get());
    return found.get();
  }
}

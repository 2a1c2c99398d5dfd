package dev.holdfast.serve.quote;

import dev.holdfast.ledger.catalog.Catalog;
import dev.holdfast.ledger.catalog.Content;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.ledger.quote.QuotedSize;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.dag.Descriptor;
import dev.holdfast.platform.dag.Links;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.storage.ipfs.Nodes;
import dev.holdfast.storage.ipfs.Refusal;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.Function;

/**
 * Sizes content that we have not measured, from as few of its blocks as will do. Nobody has paid
 * for this work, so it is bounded in blocks, bytes, time and callers.
 */
public final class SizeEstimator {
  private static final int MOST_BLOCKS = 256;
  private static final long MOST_BYTES = 16 << 20;
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private final Nodes nodes;
  private final Catalog catalog;
  private final Clock clock;
  private final Semaphore callers = new Semaphore(16);

  public SizeEstimator(Nodes nodes, Catalog catalog, Clock clock) {
    this.nodes = nodes;
    this.catalog = catalog;
    this.clock = clock;
  }

  /** A size that the payer gave. */
  QuotedSize given(long bytes, Optional<Purpose.Pin> pin) {
    boolean stored =
        pin.filter(purpose -> !purpose.parse())
            .flatMap(purpose -> catalog.find(purpose.cid()))
            .filter(Content::archived)
            .isPresent();
    return stored ? QuotedSize.of(bytes, false).alreadyStored() : QuotedSize.of(bytes, false);
  }

  QuotedSize sizeOf(Cid root, boolean parse) {
    var survey = new Survey();
    QuotedSize size = survey.size(root);
    for (Cid member : parse ? survey.members(root) : List.<Cid>of()) {
      size = size.plus(survey.size(member));
    }
    return size;
  }

  private record Examined(int length, Optional<List<Links.Link>> links) {
    static Examined of(Block block) {
      return new Examined(block.bytes().length, Links.of(block));
    }
  }

  private final class Survey {
    private final Instant deadline = clock.instant().plus(PATIENCE);
    private int blocks;
    private long fetched;

    QuotedSize size(Cid root) {
      Optional<Content> known = catalog.find(root);
      QuotedSize size =
          known
              .map(Content::size)
              .map(bytes -> QuotedSize.of(bytes, false))
              .orElseGet(() -> QuotedSize.of(estimate(root), true));
      return known.filter(Content::archived).isPresent() ? size.alreadyStored() : size;
    }

    /** An honest declared size counts repeated blocks each time, so it is never too small. */
    private long estimate(Cid root) {
      var seen = new HashSet<>(Set.of(root));
      var unread = new ArrayDeque<>(seen);
      long size = 0;
      while (!unread.isEmpty()) {
        Cid cid = unread.remove();
        Examined block = ask(cid, node -> Examined.of(node.blocks().get(cid, patience())));
        fetched += block.length();
        size += block.length();
        for (Links.Link link :
            block
                .links()
                .orElseThrow(
                    () -> unknown(root, "is in a format that we cannot size in advance"))) {
          if (seen.add(link.cid()) && link.declaredSize().orElse(0) == 0) {
            unread.add(link.cid());
          }
          size = Math.min(size + Math.min(link.declaredSize().orElse(0), 1L << 50), 1L << 50);
        }
        if (++blocks + unread.size() > MOST_BLOCKS || fetched > MOST_BYTES) {
          throw unknown(root, "declares no size and is too large to measure before it is paid for");
        }
      }
      return size;
    }

    List<Cid> members(Cid root) {
      try {
        return ask(
            root,
            node ->
                Descriptor.references(
                    node.blocks()
                        .read(root, Descriptor.LARGEST + 1, patience())
                        .orElse(new byte[0])));
      } catch (IllegalArgumentException e) {
        throw new HttpError(
            422,
            "INVALID_DESCRIPTOR",
            "The content cannot be paid for with parse: " + e.getMessage() + ".");
      }
    }

    /** A question includes its parsing, which may have to wait its turn with the bytes in hand. */
    private <T> T ask(Cid cid, Function<Kubo, T> question) {
      if (!callers.tryAcquire()) {
        throw new HttpError(
            429,
            "BUSY",
            "Too many CIDs are being looked up. Try again shortly, or ask with bytes=.");
      }
      try {
        return nodes
            .use(
                node -> {
                  try {
                    return Optional.of(question.apply(node));
                  } catch (Refusal notFound) {
                    return Optional.<T>empty();
                  }
                })
            .orElseThrow(
                () ->
                    unknown(
                        cid, "was not found on the IPFS network; check that your node is online"));
      } finally {
        callers.release();
      }
    }

    private Duration patience() {
      return Duration.ofMillis(Math.max(1, Duration.between(clock.instant(), deadline).toMillis()));
    }
  }

  private static HttpError unknown(Cid cid, String why) {
    return new HttpError(
        422,
        "SIZE_UNKNOWN",
        cid
            + " "
            + why
            + ". To go on regardless, give its size in bytes, which `ipfs dag stat` prints.");
  }
}

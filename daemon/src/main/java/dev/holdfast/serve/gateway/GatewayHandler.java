package dev.holdfast.serve.gateway;

import dev.holdfast.platform.http.ContentHandler;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Origin;
import dev.holdfast.serve.denylist.Denylist;
import dev.holdfast.serve.denylist.Denylists;
import dev.holdfast.serve.gateway.GatewayMeters.Outcome;
import dev.holdfast.storage.archive.Archives;
import dev.holdfast.storage.ipfs.IpfsSettings;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Answers for paid content: from memory where it may, else from a node, else from an archive. */
public final class GatewayHandler implements ContentHandler {
  private final Sites sites;
  private final Access access;
  private final Denylists denylists;
  private final PaidBlocks blocks;
  private final AnswerCache cache;
  private final NodeSource nodes;
  private final ArchiveSource archives;
  private final ConcurrencyLimit streams;
  private final GatewayMeters meters;
  private final Clock clock;
  private volatile @Nullable Screening screening;

  public GatewayHandler(
      GatewaySettings settings,
      List<IpfsSettings.Node> kubos,
      Jdbi jdbi,
      Archives archives,
      Denylists denylists,
      MeterRegistry meters,
      Clock clock) {
    this.sites = new Sites(settings);
    this.access = new Access(jdbi, clock);
    this.denylists = denylists;
    this.blocks = new PaidBlocks(jdbi);
    this.cache = new AnswerCache(settings.cacheSize());
    this.nodes = new NodeSource(kubos, access);
    this.archives = new ArchiveSource(archives, blocks);
    this.streams = new ConcurrencyLimit(settings.maxStreams());
    this.meters = new GatewayMeters(meters, cache);
    this.clock = clock;
  }

  /** Call it when a paid period or a block has changed. */
  public void forgetAccess() {
    access.forget();
  }

  /** A step that notices when a node's settings change. */
  public boolean inspectNodes() {
    nodes.inspect();
    return false;
  }

  /** A step that ends waits for a node that has stopped answering. */
  public boolean sweepConnections() {
    nodes.sweepConnections();
    return false;
  }

  @Override
  public boolean claims(Request request, Origin origin) {
    return sites.claims(request, origin);
  }

  @Override
  public void serve(Request request, Origin origin, Response response, Callback done) {
    String method = request.getMethod();
    if (method.equals("GET") || method.equals("HEAD")) {
      var key = AnswerCache.Key.of(request, sites.site(origin));
      AnswerCache.Entry entry = cache.get(key);
      if (entry == null || !sendKept(entry, access.known(entry.root()), request, response, done)) {
        Thread.startVirtualThread(() -> answer(request, origin, key, response, done));
      }
      return;
    }
    Head.CORS.forEach(response.getHeaders()::add);
    response.getHeaders().put("Allow", "GET, HEAD, OPTIONS");
    if (method.equals("OPTIONS")) {
      response.write(true, null, done);
    } else {
      new HttpError(405, "METHOD_NOT_ALLOWED", "Use GET or HEAD.").send(response, done);
    }
  }

  /** Sends it if the same root still pays for it, and the rules are those that it passed. */
  private boolean sendKept(
      AnswerCache.Entry entry,
      @Nullable PaidRoot paidRoot,
      Request request,
      Response response,
      Callback done) {
    if (paidRoot == null
        || paidRoot.id() != entry.holderId()
        || !denylists.isCurrent(entry.edition())) {
      return false;
    }
    meters.count(Outcome.CACHE);
    meters.answerBegins(request);
    entry.send(request, response, paidRoot, clock.instant(), done);
    return true;
  }

  private void answer(
      Request request,
      Origin origin,
      AnswerCache.@Nullable Key key,
      Response response,
      Callback done) {
    try {
      Optional<String> elsewhere = sites.redirect(request, origin);
      if (elsewhere.isPresent()) {
        Head.CORS.forEach(response.getHeaders()::add);
        response.setStatus(301);
        response.getHeaders().put("Location", elsewhere.get());
        response.write(true, null, done);
        return;
      }
      ContentRequest asked = sites.read(request, origin);
      Screening rules = screening();
      PaidRoot paidRoot = authorise(asked, rules);
      AnswerCache.Entry entry = cache.get(key);
      if (entry == null || !sendKept(entry, paidRoot, request, response, done)) {
        stream(asked, paidRoot, rules, key, response);
        done.succeeded();
      }
    } catch (IOException e) {
      fail(HttpError.unavailable(), response, done);
    } catch (RuntimeException e) {
      fail(HttpError.of(e), response, done);
    } catch (Error e) {
      done.failed(e);
      throw e;
    }
  }

  private Screening screening() {
    Denylist denylist = denylists.current();
    Screening current = screening;
    if (current == null || !current.denylist().equals(denylist)) {
      current = new Screening(denylist, blocks);
      screening = current;
    }
    return current;
  }

  private PaidRoot authorise(ContentRequest asked, Screening rules) {
    IpfsPath path = asked.path();
    if (asked.subdomainOf() != null) {
      var _ = path.label();
    }
    GatewayErrors.throwIfBlocked(rules.denylist().refusal(path.root(), path.inside()));
    try {
      return access.paidRoot(path.root());
    } catch (HttpError refusal) {
      if (refusal.status() == 404) {
        GatewayErrors.throwIfOnlyCached(asked);
      }
      throw refusal;
    }
  }

  private void stream(
      ContentRequest asked,
      PaidRoot paidRoot,
      Screening rules,
      AnswerCache.@Nullable Key key,
      Response response)
      throws IOException {
    try (var _ = streams.enter()) {
      var out =
          new Delivery(
              response,
              paidRoot,
              clock,
              !asked.isHead(),
              () -> meters.answerBegins(response.getRequest()));
      if (nodes.write(asked, paidRoot, rules, out)) {
        out.whole()
            .ifPresent(
                whole -> cache.offer(key, asked.path().root(), paidRoot, rules.denylist(), whole));
        out.finish();
        meters.count(Outcome.NODE);
      } else if (archives.write(asked, paidRoot, rules, out)) {
        out.finish();
        meters.count(Outcome.ARCHIVE);
      } else {
        throw GatewayErrors.noNode();
      }
    }
  }

  private void fail(HttpError error, Response response, Callback done) {
    if (response.isCommitted()) {
      meters.count(Outcome.ABORTED);
      // Cuts the connection, so that what was sent does not look complete.
      done.failed(new EofException(error.getMessage()));
      return;
    }
    meters.count(Outcome.REFUSED);
    meters.answerBegins(response.getRequest());
    response.reset();
    Head.CORS.forEach(response.getHeaders()::add);
    error.send(response, done);
  }
}

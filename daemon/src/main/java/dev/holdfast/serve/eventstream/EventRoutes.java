package dev.holdfast.serve.eventstream;

import static dev.holdfast.platform.http.LimitClass.API;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.ledger.eventlog.EventLog;
import dev.holdfast.ledger.eventlog.EventType;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.ClientAddress;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Query;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import dev.holdfast.platform.http.Sockets;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Service;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.jetty.io.EndPoint;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * {@code /v1/events}, as server-sent events. Nothing is queued for a stream: it reads on from its
 * place in the log, and the listener closes a connection that stops taking bytes.
 */
public final class EventRoutes implements Routes, Service {
  private static final Logger LOG = LoggerFactory.getLogger(EventRoutes.class);
  private static final String RESUME = "Last-Event-ID";
  private static final long OLDEST_KEPT = 0;
  private static final String GAP =
      """
      event: gap
      data: {"type":"gap","details":"Some events after your id are no longer kept. Read the present state from /v1/content and /v1/payments."}

      """;

  private final Feed feed;
  private final EventSettings settings;
  private final Map<EndPoint, ClientAddress> open = new HashMap<>();
  private volatile boolean closed;

  public EventRoutes(Feed feed, EventSettings settings) {
    this.feed = feed;
    this.settings = settings;
  }

  @Override
  public void addTo(Router routes) {
    routes.get("/v1/events", API, this::serve);
  }

  public synchronized int streams() {
    return open.size();
  }

  private void serve(Context request) {
    var query = new Query(request);
    Predicate<EventLog.Entry> wanted = filter(query);
    long after = startingPoint(request, query);
    EndPoint socket = Sockets.of(request);
    admit(socket, ClientAddress.of(request));
    try {
      request
          .contentType("text/event-stream")
          .header("Connection", "close")
          .header("X-Accel-Buffering", "no");
      stream(request.res().getOutputStream(), after, wanted);
    } catch (IOException | JdbiException e) {
      // The client comes back with the last id that it got whole.
      LOG.debug("A stream of events ended: {}", Outage.describe(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      leave(socket);
    }
  }

  private static Predicate<EventLog.Entry> filter(Query query) {
    List<EventType> types =
        query
            .optional("type", text -> Stream.of(text.split(",", -1)).map(EventType::parse).toList())
            .orElse(List.of(EventType.values()));
    Optional<String> cid = query.optional("cid", Cid::parse).map(Cid::toString);
    return entry ->
        types.contains(entry.type()) && (cid.isEmpty() || cid.get().equals(entry.cid()));
  }

  /** The header wins: a browser that reconnects sends it with the URL that it first used. */
  private long startingPoint(Context request, Query query) {
    String header = request.header(RESUME);
    if (header == null || header.isBlank()) {
      return query.optional("after", this::id).orElseGet(feed::lastId);
    }
    return Query.parsed(RESUME, header.strip(), this::id);
  }

  private long id(String text) {
    if (!text.matches("\\d{1,18}") || feed.isInTheFuture(Long.parseLong(text))) {
      throw new IllegalArgumentException("give the id of an event, or 0 for all that are kept");
    }
    return Long.parseLong(text);
  }

  private void stream(OutputStream out, long after, Predicate<EventLog.Entry> wanted)
      throws IOException, InterruptedException {
    long cursor = after;
    write(out, "retry: 1000\n\n");
    while (true) {
      Feed.View view = feed.view();
      if (closed) {
        return;
      }
      EventLog.Page page = view.after(cursor);
      if (cursor < page.prunedThrough()) {
        write(out, cursor == OLDEST_KEPT ? "" : GAP);
        cursor = page.prunedThrough();
        continue;
      }
      for (EventLog.Entry entry : page.entries()) {
        cursor = entry.id();
        if (wanted.test(entry)) {
          write(
              out, "id: %s\nevent: %s\ndata: %s\n\n".formatted(cursor, entry.type(), entry.json()));
        }
      }
      // An id alone is no event, but the client resumes from it.
      write(out, "id: " + cursor + "\n\n");
      out.flush();
      if (page.entries().isEmpty()) {
        view.awaitNext();
      }
    }
  }

  /** Into the listener's buffer, whose size is fixed. One of ours would stay as large as a page. */
  private static void write(OutputStream out, String text) throws IOException {
    out.write(text.getBytes(UTF_8));
  }

  private synchronized void admit(EndPoint socket, ClientAddress client) {
    if (closed) {
      throw HttpError.unavailable();
    }
    if (!client.local()
        && Collections.frequency(open.values(), client) >= settings.streamsPerAddress()) {
      throw new HttpError(
          429,
          "TOO_MANY_STREAMS",
          "One address may hold %d streams of events. Close one first."
              .formatted(settings.streamsPerAddress()));
    }
    if (open.size() >= settings.maxStreams()) {
      throw new HttpError(
          503, "TOO_MANY_STREAMS", "No more streams of events can be served now. Try again soon.");
    }
    open.put(socket, client);
  }

  private synchronized void leave(EndPoint socket) {
    open.remove(socket);
  }

  @Override
  public void start() {}

  /** Ends every stream, also one that is blocked on a client that does not read. */
  @Override
  public synchronized void close() {
    closed = true;
    feed.wake();
    List.copyOf(open.keySet()).forEach(EndPoint::close);
  }
}

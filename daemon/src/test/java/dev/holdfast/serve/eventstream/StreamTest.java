package dev.holdfast.serve.eventstream;

import static dev.holdfast.serve.eventstream.SampleEvents.note;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.holdfast.ledger.eventlog.Event;
import dev.holdfast.ledger.eventlog.EventLog;
import dev.holdfast.ledger.eventlog.EventType;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.db.Channel;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.db.Listener;
import dev.holdfast.platform.http.ApiSettings;
import dev.holdfast.platform.http.HttpServer;
import dev.holdfast.platform.http.Listening;
import dev.holdfast.platform.http.RateLimits;
import dev.holdfast.platform.runtime.Lifecycle;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.serve.eventstream.Subscriber.Message;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Ports;
import dev.holdfast.testchain.Reply;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class StreamTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final Database DATABASE = SampleEvents.newDatabase();

  private record Server(Http http, EventRoutes routes) {}

  private final Jdbi jdbi = DATABASE.jdbi();
  private final Lifecycle lifecycle = new Lifecycle();

  @AfterEach
  void stop() {
    lifecycle.close();
  }

  @AfterAll
  static void closeDatabase() {
    DATABASE.close();
  }

  /** The parts of a daemon that serve streams. */
  private Server serve(String apiYaml, String eventsYaml) {
    int port = Ports.assign(Directories.scratch("events"), "api");
    var api = Listening.settings("listen: " + port + "\n" + apiYaml, ApiSettings::read);
    var feed = new Feed(jdbi);
    var routes = new EventRoutes(feed, Listening.settings(eventsYaml, EventSettings::read));
    var listener = new Listener(DATABASE);
    listener.on(Channel.EVENTS, feed::wake);
    // The listener's own close waits for its poll to end.
    lifecycle.own(() -> Thread.startVirtualThread(listener::close));
    listener.start();
    lifecycle.start(HttpServer.api(api, new RateLimits(api), List.of(routes)));
    return new Server(new Http(Ports.url(port)), lifecycle.start(routes));
  }

  private static List<String> texts(List<Message> messages) {
    return messages.stream().map(message -> SampleEvents.text(message.json())).toList();
  }

  @Test
  void aClientThatHopsBetweenDaemonsGetsEveryCommittedEventOnce() throws Exception {
    List<Http> daemons = List.of(serve("", "").http(), serve("", "").http());
    String last;
    try (var first = new Subscriber(daemons.getFirst(), "")) {
      last = first.lastId();
    }
    var received = new ArrayList<Message>();
    var committed = new ArrayList<String>();
    try (var threads = Executors.newVirtualThreadPerTaskExecutor()) {
      List<Future<List<String>>> writers =
          IntStream.range(0, 4).mapToObj(writer -> threads.submit(() -> write(writer))).toList();
      for (int hop = 0; hop < 20; hop++) {
        try (var stream =
            hop % 3 == 0
                ? new Subscriber(daemons.get(hop % 2), "after=" + last)
                : new Subscriber(daemons.get(hop % 2), "after=0", "Last-Event-ID", last)) {
          received.addAll(stream.next(8));
          last = stream.lastId();
        }
      }
      for (var writer : writers) {
        committed.addAll(writer.get());
      }
    }

    assertThat(texts(received)).containsExactlyInAnyOrderElementsOf(committed);
    assertThat(received).extracting(message -> Long.valueOf(message.id())).isSorted();
    assertThat(received).allMatch(it -> it.json().get("id").asString().equals(it.id()));
  }

  /**
   * Dawdles before each commit, so that writers overtake each other, and rolls every fifth back.
   */
  private List<String> write(int writer) {
    var random = new Random(writer);
    var committed = new ArrayList<String>();
    for (int i = 0; i < 50; i++) {
      String text = writer + "\n\nid: " + i;
      try (Handle db = jdbi.open()) {
        EventLog.append(db.begin(), List.of(note(EventType.PINNED, text)));
        Pause.of(Duration.ofMillis(random.nextInt(5)));
        if (i % 5 == 0) {
          db.rollback();
        } else {
          db.commit();
          committed.add(text);
        }
      }
    }
    return committed;
  }

  @Test
  void anIdOlderThanWhatIsKeptGetsAGapAndThenTheRest() {
    Http api = serve("", "").http();
    List<Message> old;
    try (var stream = new Subscriber(api, "")) {
      SampleEvents.append(jdbi, "first", "second");
      old = stream.next(2);
    }
    assertThat(
            jdbi.<Boolean, RuntimeException>withHandle(
                db -> EventLog.prune(db, Duration.ofHours(1))))
        .isFalse();
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                jdbi.withHandle(
                    db ->
                        !EventLog.prune(db, Duration.ZERO)
                            && EventLog.after(db, 0).entries().isEmpty()));
    SampleEvents.append(jdbi, "kept");

    Http other = serve("", "").http();
    try (var behind = new Subscriber(other, "after=" + old.getFirst().id());
        var upToDate = new Subscriber(other, "after=" + old.getLast().id());
        var fromTheStart = new Subscriber(other, "after=0")) {
      assertThat(behind.next().event()).isEqualTo("gap");
      assertThat(texts(List.of(behind.next(), upToDate.next(), fromTheStart.next())))
          .containsOnly("kept");
    }
  }

  @Test
  void aRestoredDatabaseGivesNoIdTwice() {
    long backedUp = jdbi.withHandle(EventLog::lastId);
    SampleEvents.append(jdbi, "lost with the database");
    long seen = jdbi.withHandle(EventLog::lastId);
    jdbi.useHandle(db -> db.execute("DELETE FROM event WHERE id > ?", backedUp));
    jdbi.useHandle(db -> db.execute("UPDATE event_log SET last_id = ?", backedUp));

    try (var stream = new Subscriber(serve("", "").http(), "after=" + seen)) {
      SampleEvents.append(jdbi, "new");
      assertThat(texts(stream.next(1))).containsExactly("new");
    }
  }

  @Test
  void filtersApplyAndBadParametersAreNamed() {
    Http api = serve("", "").http();
    String cid = Cid.of(Codec.RAW, new byte[1]).toString();
    try (var stream = new Subscriber(api, "type=Failed,expired&cid=ipfs://" + cid)) {
      jdbi.useTransaction(
          db ->
              EventLog.append(
                  db,
                  List.of(
                      new Event(EventType.PINNED, cid, new SampleEvents.Note("another type")),
                      note(EventType.FAILED, "another CID"),
                      new Event(EventType.EXPIRED, cid, new SampleEvents.Note("wanted")))));
      assertThat(texts(stream.next(1))).containsExactly("wanted");
    }
    for (String query : List.of("after=-1", "after=" + "9".repeat(18), "type=paid")) {
      Reply refusal = api.get("/v1/events?" + query);
      assertThat(refusal.status()).isEqualTo(400);
      assertThat(refusal.text()).contains(query.substring(0, query.indexOf('=')) + ":");
    }
    assertThat(api.get("/v1/events", "Last-Event-ID", "x").text()).contains("Last-Event-ID:");
  }

  @Test
  void streamsAreCountedByAddressAndInAllAndEndAtShutdown() {
    Server server = serve("trusted_proxies: 127.0.0.1", "max_streams: 2\nstreams_per_address: 1");
    Http api = server.http();
    try (var one = new Subscriber(api, "", "X-Forwarded-For", "192.0.2.1")) {
      assertThat(api.get("/v1/events", "X-Forwarded-For", "192.0.2.1").status()).isEqualTo(429);
      try (var two = new Subscriber(api, "", "X-Forwarded-For", "192.0.2.2")) {
        assertThat(api.get("/v1/events").status()).isEqualTo(503);
        server.routes().close();
        assertThat(List.of(one, two)).allMatch(Subscriber::ends);
      }
    }
    await().atMost(PATIENCE).until(() -> server.routes().streams() == 0);
  }

  @Test
  void streamsThatHaveCaughtUpKeepNothingOfWhatTheySent() {
    Http api = serve("", "").http();
    long start = jdbi.withHandle(EventLog::lastId);
    SampleEvents.append(jdbi, Collections.nCopies(64, "x".repeat(1 << 16)).toArray(String[]::new));
    long before = liveHeap();

    for (int i = 0; i < 24; i++) {
      assertThat(lifecycle.own(new Subscriber(api, "after=" + start)).next(64)).hasSize(64);
    }

    // Together they were sent 96 MiB.
    await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofSeconds(1))
        .untilAsserted(() -> assertThat(liveHeap() - before).isLessThan(32 << 20));
  }

  private static long liveHeap() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed();
  }

  @Test
  void aReaderThatStopsIsDroppedAndOneThatOnlyWaitsIsNot() throws IOException {
    Server server = serve("client_timeout: 2s", "");
    try (var waiting = new Subscriber(server.http(), "type=failed");
        Socket stopped = Listening.connect(server.http().url())) {
      Listening.write(stopped, "GET /v1/events HTTP/1.1\r\nHost: localhost\r\n\r\n");
      await().atMost(PATIENCE).until(() -> server.routes().streams() == 2);
      SampleEvents.append(
          jdbi, Collections.nCopies(24, "x".repeat(1 << 20)).toArray(String[]::new));

      await().atMost(PATIENCE).until(() -> server.routes().streams() == 1);
      jdbi.useTransaction(db -> EventLog.append(db, List.of(note(EventType.FAILED, "still here"))));
      assertThat(texts(waiting.next(1))).containsExactly("still here");
    }
  }
}

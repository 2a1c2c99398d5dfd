package dev.holdfast.testchain.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Samples;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.Term;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import okhttp3.MultipartBody;
import okhttp3.RequestBody;

/** Ten minutes of payments, uploads, expiry, audits and reads, some of them abandoned. */
final class SoakBench {
  private static final int SAMPLES = 20;

  private final Bench bench;
  private final Stack stack;
  private final Daemon daemon;
  private final Map<String, byte[]> kept;
  private final Contents.Large large;
  private final AtomicLong operations = new AtomicLong();
  private volatile boolean running = true;

  SoakBench(Bench bench) {
    this.bench = bench;
    stack = bench.stack();
    daemon = bench.daemon(stack.database());
    daemon
        .config()
        .developmentPolicy()
        // Small, so that it is full before the first sample that counts.
        .set("gateway.cache_size", "2MiB")
        .set("chains.anvil.poll_interval", "1s")
        .set("chains.solana", stack.solana().daemonConfig());
    stack.solana().start();
    daemon.start();
    kept = Contents.smallFiles(stack.outsider(), 50, 16 << 10);
    large = Contents.Large.add(stack.outsider(), stack.directory(), 16 << 20);
  }

  List<Finding> run() {
    var payer = new Payer(stack.evm());
    payer.pay(List.copyOf(kept.keySet()), 1);
    payer.pay(large.cid(), large.size());
    Payer.awaitPinned(stack, kept.size() + 1);
    var loads =
        Stream.<Runnable>of(
                this::liveAndExpire,
                this::liveAndExpire,
                this::upload,
                this::read,
                this::abandon,
                this::browse)
            .map(load -> CompletableFuture.runAsync(() -> repeat(load), Thread::startVirtualThread))
            .toList();
    var samples = new ArrayList<Footprint>();
    try {
      while (samples.size() < SAMPLES && loads.stream().noneMatch(CompletableFuture::isDone)) {
        Stopwatch.rest(bench.scaled(600_000) / SAMPLES);
        samples.add(Footprint.of(daemon));
      }
    } finally {
      running = false;
    }
    loads.forEach(CompletableFuture::join);
    // The first quarter fills pools and caches.
    List<Footprint> early = samples.subList(SAMPLES / 4, SAMPLES / 2);
    List<Footprint> late = samples.subList(SAMPLES * 3 / 4, SAMPLES);
    return List.of(
        Finding.alone("Mixed load", "rounds", operations.doubleValue(), Target.NONE),
        growth("Live heap", "MiB", early, late, Footprint::heapMib),
        growth("Threads", "", early, late, Footprint::threads),
        growth("Connections", "", early, late, Footprint::sockets),
        growth("Other file handles", "", early, late, Footprint::files));
  }

  private static Finding growth(
      String what,
      String unit,
      List<Footprint> early,
      List<Footprint> late,
      ToDoubleFunction<Footprint> value) {
    return new Finding(
        what + " in the last quarter",
        unit,
        Series.of(late, value),
        "in the second",
        Series.of(early, value),
        Target.atMost(1.1));
  }

  private void repeat(Runnable load) {
    while (running) {
      load.run();
      operations.incrementAndGet();
      Stopwatch.rest(100);
    }
  }

  private void liveAndExpire() {
    byte[] bytes = Samples.randomBytes(300_000);
    String cid = stack.outsider().add(bytes);
    stack.evm().pay(cid, Term.forSeconds(30));
    daemon.awaitPinned(cid);
    Contents.verifyServed(daemon.gateway(), cid, bytes);
    Stopwatch.rest(1000);
  }

  private void upload() {
    byte[] bytes = Samples.randomBytes(100_000);
    var form =
        new MultipartBody.Builder()
            .setType(MultipartBody.FORM)
            .addFormDataPart("file", "file", RequestBody.create(bytes));
    String cid =
        daemon
            .api()
            .http()
            .send("POST", "/api/v0/add", form.build())
            .orFail()
            .json()
            .required("Hash")
            .asString();
    stack.evm().pay(cid, Term.forSeconds(30).amountFor(2L * bytes.length));
    daemon.awaitPinned(cid);
    Contents.verifyServed(daemon.gateway(), cid, bytes);
    Stopwatch.rest(1000);
  }

  private void read() {
    kept.forEach((cid, bytes) -> Contents.verifyServed(daemon.gateway(), cid, bytes));
    Reply refusal = daemon.gateway().get("/ipfs/" + Contents.cidOf(UUID.randomUUID().toString()));
    Bench.verify(refusal.status() == 404, refusal);
  }

  private void abandon() {
    leave(daemon.gateway(), "/ipfs/" + large.cid());
    leave(daemon.api().http(), "/v1/events");
    Stopwatch.rest(500);
  }

  private static void leave(Http server, String path) {
    URI address = URI.create(server.url());
    try (var socket = new Socket(address.getHost(), address.getPort())) {
      socket
          .getOutputStream()
          .write(
              ("GET " + path + " HTTP/1.1\r\nHost: localhost\r\nAccept: text/event-stream\r\n\r\n")
                  .getBytes(UTF_8));
      String status = new String(socket.getInputStream().readNBytes(12), UTF_8);
      Bench.verify(status.endsWith("200"), status + " for " + path);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void browse() {
    String cid = kept.keySet().iterator().next();
    Stream.of(
            "/v1/status",
            "/v1/content",
            "/v1/payments",
            "/metrics",
            "/v1/quote?bytes=1&days=1",
            "/v1/content/" + cid + "/receipt?nonce=1")
        .forEach(path -> daemon.api().get(path).orFail());
    Stopwatch.rest(400);
  }
}

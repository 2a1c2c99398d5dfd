package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Anvil;
import dev.holdfast.testchain.Api;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Json;
import dev.holdfast.testchain.Term;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Gatherers;
import java.util.stream.IntStream;
import okhttp3.MediaType;
import okhttp3.RequestBody;
import okio.Okio;

/** A new daemon reads a backlog of payments, each for a CID of its own that nobody hosts. */
final class CatchUpBench {
  private record Times(double stored, double assessed) {}

  private final Bench bench;
  private final Anvil anvil;
  private final int payments;

  CatchUpBench(Bench bench) {
    this.bench = bench;
    this.anvil = bench.stack().anvil();
    this.payments = bench.scaled(100_000);
  }

  List<Finding> run() {
    var payer = new Payer(bench.stack().evm());
    // Anvil copies its whole state for each block, so the blocks are few and full.
    anvil.call("evm_setIntervalMining", 0);
    anvil.call("evm_setAutomine", false);
    anvil.call("evm_setBlockGasLimit", 200_000_000);
    IntStream.range(0, payments)
        .mapToObj(n -> Contents.cidOf("backlog " + n))
        .gather(Gatherers.windowFixed(1000))
        .forEach(
            cids -> {
              payer.submit(cids, 1);
              anvil.mine(1);
            });
    anvil.mine(Anvil.FINALITY_BLOCKS + 1);
    List<List<Times>> times =
        bench.interleave(bench.rounds(), List.of(this::catchUp, this::download));
    Series baseline = Series.of(times.getLast(), Times::stored);
    String work = Series.figure(payments) + " payments";
    return List.of(
        new Finding(
            work + ", stored and confirmed by the digest",
            "s",
            Series.of(times.getFirst(), Times::stored),
            "downloading the logs",
            baseline,
            Target.atMost(5)),
        new Finding(
            work + ", also assessed and queued",
            "s",
            Series.of(times.getFirst(), Times::assessed),
            null,
            null,
            Target.NONE));
  }

  private Times download() {
    var filter =
        Map.of(
            "address",
            bench.stack().evm().deployment().registry(),
            "fromBlock",
            "0x0",
            "toBlock",
            "latest");
    byte[] call =
        Json.MAPPER.writeValueAsBytes(
            Map.of("jsonrpc", "2.0", "id", 1, "method", "eth_getLogs", "params", List.of(filter)));
    var watch = new Stopwatch();
    try (var reply =
        new Http(anvil.url())
            .open("POST", "/", RequestBody.create(call, MediaType.get("application/json")))) {
      long bytes = reply.body().source().readAll(Okio.blackhole());
      Bench.verify(bytes > 1000L * payments, "only " + bytes + " bytes of logs");
      return new Times(watch.seconds(), watch.seconds());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The node is frozen until the JVM has started and come to rest, so that the clock covers the
   * reading alone.
   */
  private Times catchUp() {
    String database = bench.stack().postgres().newDatabase();
    try (Daemon daemon = bench.daemon(database);
        var sql = new Sql(database)) {
      // It would settle payments on the chain, and the next round would have more to read.
      daemon
          .config()
          .remove("chains.anvil.operator_key_file")
          .set("chains.anvil.poll_interval", "200ms");
      anvil.signal("STOP");
      try {
        daemon.startWithoutWaiting();
        daemon.await("its start", daemon::logTail, log -> log.contains("The API is on port"));
        Stopwatch.rest(3000);
      } finally {
        anvil.signal("CONT");
      }
      var watch = new Stopwatch();
      Stopwatch.poll(
          "the backlog",
          20,
          () ->
              sql.number("SELECT confirmed_position FROM chain WHERE name = 'anvil'") == payments);
      double stored = watch.seconds();
      Stopwatch.poll(
          "the ledger",
          200,
          () -> sql.number("SELECT count(*) FROM content WHERE state = 'fetching'") == payments);
      var times = new Times(stored, watch.seconds());
      verify(daemon, sql);
      return times;
    }
  }

  private void verify(Daemon daemon, Sql sql) {
    Bench.verify(
        sql.number("SELECT count(DISTINCT cid) FROM chain_event") == payments,
        "payments are missing");
    for (int n : ThreadLocalRandom.current().ints(100, 0, payments).toArray()) {
      Api.Payment payment =
          daemon.api().content(Contents.cidOf("backlog " + n)).payments().getFirst();
      Bench.verify(
          payment.id().equals(Integer.toString(n + 1))
              && payment.amount().equals(Term.forDays(30).amountFor(1)),
          payment);
    }
  }
}

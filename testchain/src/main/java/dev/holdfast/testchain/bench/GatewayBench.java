package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/** Small files with the cache on and off, and CIDs that nobody paid for. */
final class GatewayBench {
  private static final int FILE_SIZE = 4096;

  private final Bench bench;
  private final Map<String, byte[]> files;
  private final List<String> cids;
  private final Wrk reading;
  private final Wrk guessing;
  private final Kubo kubo;

  GatewayBench(Bench bench) {
    this.bench = bench;
    files = Contents.smallFiles(bench.stack().outsider(), bench.scaled(1000), FILE_SIZE);
    cids = List.copyOf(files.keySet());
    reading = Wrk.cyclingThrough(bench.stack().directory(), cids);
    guessing = Wrk.askingForRandomCids(bench.stack().directory());
    kubo = bench.stack().cluster().kubos().getFirst();
  }

  List<Finding> run() throws IOException {
    Daemon cached = bench.startDaemon();
    new Payer(bench.stack().evm()).pay(cids, FILE_SIZE);
    Payer.awaitPinned(bench.stack(), cids.size());
    Daemon uncached = bench.daemon(bench.stack().database());
    uncached.config().set("gateway.cache_size", "off");
    uncached.start();
    try (var nginx = new Nginx(bench.stack().directory().resolve("nginx"), kubo.gateway())) {
      for (var file : files.entrySet()) {
        Files.write(nginx.folder().resolve(file.getKey()), file.getValue());
      }
      nginx.start();
      return compare(cached.gateway(), uncached.gateway(), nginx);
    }
  }

  private List<Finding> compare(Http cached, Http uncached, Nginx nginx) {
    List<Http> servers = List.of(cached, kubo.gateway(), nginx.fromDisk(), uncached, nginx.proxy());
    servers.forEach(
        server -> files.forEach((cid, bytes) -> Contents.verifyServed(server, cid, bytes)));
    // The JIT compiler shares the cores with the load, and needs this long to finish.
    read(cached, 20);
    guess(cached, 10);
    read(uncached, 60);

    var contenders = new ArrayList<Supplier<Wrk.Run>>();
    servers.forEach(server -> contenders.add(() -> read(server, 5)));
    contenders.add(() -> guess(cached, 5));
    List<List<Wrk.Run>> runs = bench.interleave(bench.rounds(), contenders);
    List<Series> rates = runs.stream().map(each -> Series.of(each, Wrk.Run::perSecond)).toList();
    String unit = "requests/s";
    return List.of(
        new Finding(
            "Small files, warm",
            unit,
            rates.get(0),
            "Kubo's gateway",
            rates.get(1),
            Target.atLeast(5)),
        new Finding(
            "Small files, warm",
            unit,
            rates.get(0),
            "nginx from disk",
            rates.get(2),
            Target.atLeast(0.7)),
        new Finding(
            "Small files, warm, p99",
            "ms",
            Series.of(runs.get(0), Wrk.Run::p99Millis),
            "Kubo's gateway",
            Series.of(runs.get(1), Wrk.Run::p99Millis),
            Target.atMost(1)),
        new Finding(
            "Small files, cache off",
            unit,
            rates.get(3),
            "nginx as a proxy",
            rates.get(4),
            Target.atLeast(0.85)),
        new Finding(
            "Unpaid CIDs, with no call to Kubo",
            unit,
            rates.get(5),
            "Kubo for files that it holds",
            rates.get(1),
            Target.atLeast(1.5)));
  }

  private Wrk.Run read(Http server, int seconds) {
    Wrk.Run run =
        reading.run(
            server,
            bench.scaled(seconds),
            () -> {
              var file =
                  List.copyOf(files.entrySet())
                      .get(ThreadLocalRandom.current().nextInt(cids.size()));
              Contents.verifyServed(server, file.getKey(), file.getValue());
            });
    Bench.verify(run.refused() == 0 && run.bytes() > run.requests() * FILE_SIZE, run);
    return run;
  }

  private Wrk.Run guess(Http server, int seconds) {
    // What the run before left in flight has to end first.
    Stopwatch.rest(500);
    double before = requestsToGateways();
    Wrk.Run run =
        guessing.run(
            server,
            bench.scaled(seconds),
            () -> {
              Reply reply = server.get("/ipfs/" + Contents.cidOf(UUID.randomUUID().toString()));
              Bench.verify(reply.status() == 404 && reply.text().contains("\"NOT_PINNED\""), reply);
            });
    Bench.verify(run.refused() == run.requests(), run);
    Bench.verify(before > 0 && requestsToGateways() == before, "Kubo was asked");
    return run;
  }

  private double requestsToGateways() {
    return bench.stack().cluster().kubos().stream()
        .flatMap(node -> new Http(node.rpcUrl()).get("/debug/metrics/prometheus").text().lines())
        .filter(
            line ->
                line.startsWith("ipfs_http_requests_total{")
                    && line.contains("handler=\"gateway\""))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }
}

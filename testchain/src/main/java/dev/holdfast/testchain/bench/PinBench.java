package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Samples;
import dev.holdfast.testchain.Stack;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * From a payment to a pin, beside pinning the same CIDs straight on the cluster. Our clock starts
 * just before the first payment is mined, so mining counts against us.
 */
final class PinBench {
  private static final int FINE_POLL = 5;

  private record Pair(double ours, double direct) {}

  private final Bench bench;
  private final Stack stack;
  private final Daemon daemon;
  private final Payer payer;
  private final DirectPins direct;
  private int pinned;

  PinBench(Bench bench) {
    this.bench = bench;
    stack = bench.stack();
    daemon = bench.startDaemon();
    payer = new Payer(stack.evm());
    direct = new DirectPins(stack.cluster());
  }

  List<Finding> burst() {
    int count = bench.scaled(1000);
    Pair cold = burstOf(count);
    return List.of(
        compare(
            count + " small payments, the first after a start",
            "s",
            "direct cluster pins",
            1,
            () -> cold,
            Target.NONE),
        compare(
            count + " small payments, to pinned",
            "s",
            "direct cluster pins",
            bench.rounds(),
            () -> burstOf(count),
            Target.atMost(1.5)));
  }

  private Pair burstOf(int count) {
    Map<String, byte[]> files = Contents.smallFiles(stack.outsider(), count, 4096);
    List<String> cids = List.copyOf(files.keySet());
    double baseline = Stopwatch.millis(() -> direct.pin(cids, 100));
    direct.forget(cids);
    pinned += count;
    double ours =
        Stopwatch.millis(
            () -> {
              payer.pay(cids, 4096);
              Payer.awaitPinned(stack, pinned);
            });
    verifyKept(cids);
    files.forEach((cid, bytes) -> Contents.verifyServed(daemon.gateway(), cid, bytes));
    return new Pair(ours / 1000, baseline / 1000);
  }

  List<Finding> single() {
    stack.anvil().call("evm_setIntervalMining", 0);
    stack.anvil().call("evm_setAutomine", false);
    for (int warmUp = 0; warmUp < bench.scaled(40); warmUp++) {
      var _ = oneMebibyte();
    }
    return List.of(
        compare(
            "One payment of 1 MiB, to served",
            "ms",
            "a direct cluster pin",
            5 * bench.rounds(),
            this::oneMebibyte,
            Target.atMostMore(250)));
  }

  private Pair oneMebibyte() {
    byte[] bytes = Samples.randomBytes(1 << 20);
    String cid = stack.outsider().add(bytes, "cid-version=1");
    double baseline = Stopwatch.millis(() -> direct.pin(List.of(cid), FINE_POLL));
    direct.forget(List.of(cid));
    payer.submit(List.of(cid), bytes.length);
    double ours =
        Stopwatch.millis(
            () -> {
              stack.anvil().mine(1);
              Stopwatch.poll(
                  cid, FINE_POLL, () -> daemon.gateway().head("/ipfs/" + cid).status() == 200);
            });
    Contents.verifyServed(daemon.gateway(), cid, bytes);
    verifyKept(List.of(cid));
    return new Pair(ours, baseline);
  }

  /** Serving is measured here too, since it needs a large file that is paid for. */
  List<Finding> large() {
    var files = new ArrayList<Contents.Large>();
    long size = (long) bench.scaled(1024) << 20;
    String what = (size >> 20) + " MiB";
    Finding pinning =
        compare(
            "One pin of " + what,
            "s",
            "a direct pin, then dag export to the bucket",
            bench.rounds(),
            () -> {
              files.add(Contents.Large.add(stack.outsider(), stack.directory(), size));
              return pinLarge(files.getLast());
            },
            Target.atMost(1));
    try (var nginx =
        new Nginx(
            stack.directory().resolve("nginx"), stack.cluster().kubos().getFirst().gateway())) {
      nginx.start();
      files.forEach(file -> file.download(daemon.gateway()));
      List<List<Double>> times =
          bench.interleave(
              2 * bench.rounds(),
              Stream.of(daemon.gateway(), nginx.proxy())
                  .<Supplier<Double>>map(
                      server ->
                          () -> Stopwatch.millis(() -> files.getLast().download(server)) / 1000)
                  .toList());
      return List.of(
          pinning,
          new Finding(
              "Serving " + what + " in a 256 MiB heap",
              "s",
              new Series(times.getFirst()),
              "nginx as a proxy",
              new Series(times.getLast()),
              Target.atMost(1)));
    }
  }

  private Pair pinLarge(Contents.Large file) {
    List<String> cids = List.of(file.cid());
    double baseline =
        Stopwatch.millis(
            () -> {
              direct.pin(cids, 50);
              BucketExport.copy(stack.cluster().kubos().getFirst(), file, stack.s3());
            });
    stack.s3().delete(BucketExport.KEY);
    direct.forget(cids);
    pinned++;
    double ours =
        Stopwatch.millis(
            () -> {
              payer.pay(file.cid(), file.size());
              Payer.awaitPinned(stack, pinned);
            });
    verifyKept(cids);
    return new Pair(ours / 1000, baseline / 1000);
  }

  private void verifyKept(List<String> cids) {
    String keys = String.join(" ", stack.s3().list());
    Bench.verify(cids.stream().allMatch(keys::contains), "pinned, and not in the bucket");
    for (Kubo node : stack.cluster().kubos()) {
      Bench.verify(node.pins().containsAll(cids), "pinned, and not on every node");
    }
  }

  private static Finding compare(
      String work, String unit, String baseline, int rounds, Supplier<Pair> round, Target target) {
    List<Pair> pairs = Stream.generate(round).limit(rounds).toList();
    return new Finding(
        work, unit, Series.of(pairs, Pair::ours), baseline, Series.of(pairs, Pair::direct), target);
  }
}

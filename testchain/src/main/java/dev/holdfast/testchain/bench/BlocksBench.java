package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Stack;
import java.util.List;

/** One DAG of many small blocks, and one with ten times as many. */
final class BlocksBench {
  private static final int BLOCK = 256;

  private final Bench bench;
  private final Daemon daemon;
  private final Payer payer;
  private int pinned;

  BlocksBench(Bench bench) {
    this.bench = bench;
    this.daemon = bench.startDaemon();
    this.payer = new Payer(bench.stack().evm());
  }

  List<Finding> run() {
    int few = bench.scaled(10_000);
    double small = pin(few);
    double large = pin(10 * few);
    return List.of(
        new Finding(
            "Pinning a DAG of " + Series.figure(10 * few) + " blocks",
            "s",
            Series.of(large),
            "a tenth of them",
            Series.of(small),
            Target.atMost(10)));
  }

  private double pin(int blocks) {
    Stack stack = bench.stack();
    var file =
        Contents.Large.add(
            stack.outsider(), stack.directory(), (long) blocks * BLOCK, "chunker=size-" + BLOCK);
    pinned++;
    var watch = new Stopwatch();
    payer.pay(file.cid(), file.size());
    Payer.awaitPinned(stack, pinned);
    double seconds = watch.seconds();
    file.download(daemon.gateway());
    return seconds;
  }
}

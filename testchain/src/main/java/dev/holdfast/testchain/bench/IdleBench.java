package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Samples;
import dev.holdfast.testchain.Stack;
import java.util.List;

/** The memory of a daemon that has pinned and served one file, and then had nothing to do. */
final class IdleBench {
  private IdleBench() {}

  static List<Finding> run(Bench bench) {
    Stack stack = bench.stack();
    stack.solana().start();
    Daemon daemon = bench.daemon(stack.database());
    daemon.config().set("chains.solana", stack.solana().daemonConfig());
    daemon.start();
    byte[] bytes = Samples.randomBytes(1 << 20);
    String cid = stack.outsider().add(bytes);
    new Payer(stack.evm()).pay(cid, bytes.length);
    daemon.awaitPinned(cid);
    Contents.verifyServed(daemon.gateway(), cid, bytes);
    Stopwatch.rest(bench.scaled(60_000));
    return List.of(
        Finding.alone(
            "Idle resident memory", "MiB", Footprint.residentMib(daemon), Target.atMostMore(300)));
  }
}

package dev.holdfast.testchain.bench;

import dev.holdfast.contracts.PinRegistry;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.Term;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import org.web3j.protocol.core.RemoteFunctionCall;
import org.web3j.protocol.core.methods.response.TransactionReceipt;

/** Pays with as little work of its own as it can, since that work is inside the timings. */
final class Payer {
  private static final int BATCH = 100;

  private final Evm evm;

  Payer(Evm evm) {
    this.evm = evm;
    evm.wallet()
        .send(
            evm.token()
                .approve(
                    evm.deployment().registry(), BigInteger.TWO.pow(256).subtract(BigInteger.ONE)));
  }

  /** Buys a month for content of about this size, and returns when the payment is mined. */
  TransactionReceipt pay(String cid, long size) {
    return evm.wallet().send(evm.registry().pin(cid, Term.forDays(30).amountFor(size)));
  }

  /** The same for each CID, in full batches. */
  void pay(List<String> cids, long size) {
    batches(cids, size).forEach(evm.wallet()::send);
  }

  /** Leaves the payments in the node's pool, to be mined. The node has the payer's key. */
  void submit(List<String> cids, long size) {
    batches(cids, size)
        .forEach(
            call ->
                evm.anvil()
                    .call(
                        "eth_sendTransaction",
                        Map.of(
                            "from",
                            evm.wallet().address(),
                            "to",
                            evm.deployment().registry(),
                            "gas",
                            "0x800000",
                            "data",
                            call.encodeFunctionCall())));
  }

  private Stream<RemoteFunctionCall<TransactionReceipt>> batches(List<String> cids, long size) {
    BigInteger amount = Term.forDays(30).amountFor(size);
    return cids.stream()
        .map(cid -> new PinRegistry.PinItem(cid, amount, false, BigInteger.ZERO))
        .gather(Gatherers.windowFixed(BATCH))
        .map(
            items ->
                evm.registry().pinBatch(items, evm.deployment().token(), evm.wallet().address()));
  }

  /** Waits until the daemon has this many roots pinned in all. */
  static void awaitPinned(Stack stack, int roots) {
    try (var sql = new Sql(stack.database())) {
      Stopwatch.poll(
          roots + " pins",
          100,
          () -> sql.number("SELECT count(*) FROM content WHERE state = 'pinned'") >= roots);
    }
  }
}

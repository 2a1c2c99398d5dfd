package dev.holdfast.chain.evm;

import static dev.holdfast.testchain.FaultProxy.any;
import static dev.holdfast.testchain.FaultProxy.rpc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.ledger.journal.SourceState;
import dev.holdfast.platform.runtime.Service;
import dev.holdfast.testchain.Anvil;
import dev.holdfast.testchain.FaultProxy;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

@Tag("stack")
class EvmFollowerTest {
  private final FollowedRegistry rig = new FollowedRegistry();

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void aPaymentIsSeenThenCountsThenIsFinal() {
    rig.set("confirmations", 3);
    var payment = rig.pay(1);
    assertThat(rig.follow().payments()).isEqualTo(1);
    rig.anvil.mine(1);
    assertThat(rig.follow().progress().confirmedPosition()).isZero();
    rig.anvil.mine(1);
    assertThat(rig.follow().progress().confirmedPosition()).isEqualTo(1);
    rig.anvil.mine(1);
    assertThat(rig.follow().progress().finalPosition()).isZero();
    assertThat(rig.state().progress().readThrough()).isBefore(payment.time());
    rig.anvil.mine(1);
    assertThat(rig.follow().progress().finalPosition()).isEqualTo(1);
  }

  @Test
  void aChainWithNoFinalizedTagSettlesNothingUntilADepthIsSet() {
    rig.pay(1);
    for (String reply :
        List.of(
            FollowedRegistry.error(-32000, "finalized header not found"), "{\"result\":null}")) {
      rig.proxy.heal();
      rig.proxy.when(rpc("finalized")).answer(_ -> reply);
      SourceState state = rig.finalizeAll();
      assertThat(state.progress().confirmedPosition()).isEqualTo(1);
      assertThat(state.progress().finalPosition()).isZero();
      assertThat(state.progress().readThrough()).isEqualTo(Instant.EPOCH);
      assertThat(state.error()).contains(".finality");
    }

    rig.set("finality", 40);
    rig.anvil.mine(40);
    rig.proxy
        .when(rpc("blockHash"))
        .answer(_ -> FollowedRegistry.error(-32602, "invalid argument 1"));
    assertThat(rig.follow().progress().finalPosition()).isEqualTo(1);
    assertThat(rig.state().error()).isNull();
  }

  @Test
  void omittedRepeatedReorderedAndAlteredLogsAreFetchedAgain() {
    List<Consumer<ArrayNode>> lies =
        List.of(
            ArrayNode::removeAll,
            logs -> logs.remove(0),
            logs -> logs.remove(1),
            logs -> logs.add(logs.get(0)),
            logs -> logs.add(logs.remove(0)),
            logs -> ((ObjectNode) logs.get(0)).put("removed", true),
            logs -> ((ObjectNode) logs.get(0)).put("address", "0x" + "22".repeat(20)),
            logs -> ((ObjectNode) logs.get(0)).put("blockNumber", "0x0"),
            logs -> ((ObjectNode) logs.get(0)).put("data", "0x1234"),
            logs -> ((ObjectNode) logs.get(1)).set("data", logs.get(0).get("data")));
    rig.follow();
    for (Consumer<ArrayNode> lie : lies) {
      rig.pay(1);
      rig.pay(2);
      var fault =
          rig.proxy.when(rpc("eth_getLogs")).times(1).rewriteReply((_, it) -> tell(lie, it));
      rig.followThroughFaults();
      assertThat(fault.hits()).isEqualTo(1);
      assertThat(rig.store.events(rig.name)).isEqualTo(rig.chain.history());
    }
    assertThat(rig.state().payments()).isEqualTo(2L * lies.size());
  }

  @Test
  void nothingIsFinalWhileAProviderKeepsOmittingALog() {
    rig.pay(1);
    rig.pay(2);
    rig.anvil.mine(Anvil.FINALITY_BLOCKS);
    rig.proxy.when(rpc("eth_getLogs")).rewriteReply((_, it) -> tell(logs -> logs.remove(1), it));
    for (int i = 0; i < 10; i++) {
      assertThatThrownBy(rig.follower::step).hasMessageContaining("event 2 is missing");
    }
    assertThat(rig.state().progress().finalPosition()).isZero();
    assertThat(rig.state().progress().readThrough()).isEqualTo(Instant.EPOCH);

    rig.useSpare();
    assertThat(rig.followThroughFaults().progress().finalPosition()).isEqualTo(2);
  }

  @Test
  void nothingIsFinalUnlessTheFinalBlockHoldsIt() {
    rig.pay(1);
    String noEvents = "{\"result\":\"0x" + "0".repeat(128) + "\"}";
    for (String reply :
        List.of(noEvents, FollowedRegistry.error(-32000, "header for hash not found"))) {
      rig.proxy.when(rpc("blockHash")).times(1).answer(_ -> reply);
      assertThat(rig.finalizeAll().progress().finalPosition()).isZero();
      assertThat(rig.state().progress().readThrough()).isEqualTo(Instant.EPOCH);
    }
    assertThat(rig.follow().progress().finalPosition()).isEqualTo(1);
  }

  @Test
  void aLongBacklogIsReadThoughLogsAreDroppedAllAlongIt() {
    rig.set("max_log_range", 1);
    for (int i = 1; i <= 5; i++) {
      rig.anvil.mine(50);
      var block = rpc(EvmNode.hex(rig.pay(i).block()));
      rig.pay(i);
      rig.proxy.when(rpc("eth_getLogs").and(block)).times(1).answer(_ -> "{\"result\":[]}");
    }
    rig.followThroughFaults();

    assertThat(rig.state().payments()).isEqualTo(10);
    var secondBlock = rpc(EvmNode.hex(rig.evm.deployment().startBlock() + 20));
    assertThat(rig.proxy.count(rpc("eth_getLogs").and(secondBlock))).isLessThanOrEqualTo(2);
  }

  @Test
  void aLargeBacklogIsReadAheadAndTheLedgerHearsOfEachPaymentOnce() {
    List<Long> amounts = LongStream.rangeClosed(1, 25).boxed().toList();
    amounts.forEach(rig::pay);
    rig.anvil.mine(Anvil.FINALITY_BLOCKS);
    rig.follower = rig.chain.follower(rig.store, 4);
    rig.follow();

    assertThat(rig.amounts()).isEqualTo(amounts);
    assertThat(
            rig.column("chain_change JOIN chain_event e ON e.id = event_id", "amount", "position"))
        .isEqualTo(amounts.stream().map(String::valueOf).toList());
    assertThat(rig.proxy.calls().stream().filter(rpc("eth_getLogs")).map(FaultProxy.Call::body))
        .hasSizeGreaterThan(6)
        .doesNotHaveDuplicates();
  }

  @Test
  void whatWasReadAheadOnADeadForkNeverCounts() {
    String fork = rig.anvil.snapshot();
    LongStream.rangeClosed(101, 116).forEach(rig::pay);
    rig.follower = rig.chain.follower(rig.store, 4);
    assertThat(rig.follower.step()).isTrue();

    rig.anvil.revertTo(fork);
    List<Long> amounts = LongStream.rangeClosed(1, 20).boxed().toList();
    amounts.forEach(rig::pay);

    assertThat(rig.followThroughFaults().progress().confirmedPosition()).isEqualTo(20);
    assertThat(rig.amounts()).isEqualTo(amounts);
  }

  @Test
  void anIdleChainCostsAFewCallsHoweverManyBlocksPassed() {
    rig.proxy
        .when(widerThan(10))
        .refuse(400, FollowedRegistry.error(-32600, "up to a 10 block range"));
    rig.pay(1);
    rig.follow();
    rig.anvil.mine(300);
    long logCalls = rig.proxy.count(rpc("eth_getLogs"));
    long calls = rig.proxy.count(any());

    assertThat(rig.follow().progress().cursor()).isEqualTo(rig.anvil.head());
    assertThat(rig.proxy.count(any()) - calls).isLessThanOrEqualTo(5);
    assertThat(rig.proxy.count(rpc("eth_getLogs"))).isEqualTo(logCalls);

    // One poll's worth of blocks, at four a second.
    rig.anvil.mine(15);
    rig.pay(2);
    assertThat(rig.follower.step()).as("more to read").isFalse();
    assertThat(rig.amounts()).containsExactly(1L, 2L);
  }

  @Test
  void aForkOfTheSameHeightReplacesPaymentsAlsoWhileTheDaemonIsDown() {
    rig.pay(1);
    String fork = rig.anvil.snapshot();
    rig.pay(2);
    long head = rig.follow().progress().head();

    rig.anvil.revertTo(fork);
    rig.pay(3);
    rig.restart();

    assertThat(rig.follow().progress().head()).isEqualTo(head);
    assertThat(rig.amounts()).containsExactly(1L, 3L);
    rig.anvil.reorg(1);
    assertThat(rig.follow().payments()).isEqualTo(1);
  }

  @Test
  void aForkPastFinalityHaltsTheChainUntilItIsRescanned() {
    rig.pay(1);
    String fork = rig.anvil.snapshot();
    rig.pay(2);
    rig.finalizeAll();
    rig.anvil.revertTo(fork);
    rig.pay(3);
    rig.anvil.mine(Anvil.FINALITY_BLOCKS);

    for (int i = 0; i < 3; i++) {
      assertThatThrownBy(rig.follower::step)
          .hasMessageContaining("was final and has been replaced");
    }
    rig.restart();
    assertThatThrownBy(rig.follower::step)
        .hasMessageContaining("holdfast chain rescan " + rig.name);
    assertThat(rig.amounts()).containsExactly(1L, 2L);
    assertThat(rig.store.allReadThrough(List.of(rig.name), Instant.EPOCH)).isFalse();

    rig.chain.rescan(rig.store);
    assertThat(rig.follow().progress().finalPosition()).isEqualTo(2);
    assertThat(rig.amounts()).containsExactly(1L, 3L);
  }

  @Test
  void oneProvidersWordNeverHaltsTheChain() {
    rig.useSpare();
    rig.finalizeAll();
    for (int i = 0; i < 4; i++) {
      for (FaultProxy proxy : List.of(rig.proxy, rig.spare)) {
        proxy.heal();
      }
      // An ordinary poll shows which of the two is in use.
      rig.anvil.mine(1);
      long before = rig.proxy.count(any());
      rig.follow();
      FaultProxy current = rig.proxy.count(any()) > before ? rig.proxy : rig.spare;
      current
          .when(rpc("eth_getBlockByNumber"))
          .rewriteReply((_, it) -> it.replaceAll("\"hash\":\"0x....", "\"hash\":\"0xdead"));
      assertThatThrownBy(rig.follower::step).hasMessageContaining("was final");
      assertThat(rig.follow().halted()).isNull();
    }
  }

  @Test
  void aFrozenProviderIsLeft() {
    rig.useSpare();
    String head = EvmNode.hex(rig.follow().progress().head());
    rig.proxy.when(rpc("latest")).rewriteRequest(call -> call.body().replace("latest", head));
    rig.pay(1);
    for (int i = 0; i < 11; i++) {
      rig.follow();
    }
    assertThat(rig.amounts()).containsExactly(1L);
  }

  @Test
  void aWebSocketOnlyWakesThePoller() throws InterruptedException {
    rig.set("websocket", rig.anvil.url().replace("http", "ws"));
    var rings = new Semaphore(0);
    try (Service doorbell =
        rig.chain.contract().network().doorbell(_ -> rings.release()).orElseThrow()) {
      doorbell.start();
      assertThat(rings.tryAcquire(30, TimeUnit.SECONDS)).as("subscribed").isTrue();
      rig.pay(1);
      assertThat(rings.tryAcquire(30, TimeUnit.SECONDS)).as("woken").isTrue();
    }
    assertThat(rig.amounts()).isEmpty();
  }

  static Predicate<FaultProxy.Call> widerThan(long blocks) {
    return rpc("eth_getLogs").and(call -> width(call) > blocks);
  }

  static long width(FaultProxy.Call call) {
    var filter = JsonMapper.shared().readTree(call.body()).at("/params/0");
    return Long.decode(filter.get("toBlock").asString())
        - Long.decode(filter.get("fromBlock").asString())
        + 1;
  }

  private static String tell(Consumer<ArrayNode> lie, String reply) {
    var tree = JsonMapper.shared().readTree(reply);
    lie.accept((ArrayNode) tree.get("result"));
    return tree.toString();
  }
}

package dev.holdfast.chain.evm;

import static dev.holdfast.chain.evm.FollowedRegistry.ACCEPT;
import static dev.holdfast.chain.evm.FollowedRegistry.REJECT;
import static dev.holdfast.testchain.FaultProxy.any;
import static dev.holdfast.testchain.FaultProxy.rpc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.testchain.Anvil;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.FaultProxy;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class SettlementTest {
  private static final Predicate<FaultProxy.Call> SEND = rpc("eth_sendRawTransaction");
  private static final Duration PAST_RESEND = Duration.ofSeconds(61);
  private static final long GWEI = 1_000_000_000;

  private final FollowedRegistry rig = new FollowedRegistry();

  @AfterEach
  void close() {
    setBaseFee(GWEI);
    rig.close();
  }

  @Test
  void paymentsAreAcceptedAndRejectedInBatches() {
    rig.evm.payBatch(Collections.nCopies(101, FollowedRegistry.CID), BigInteger.ONE);
    rig.decide(ACCEPT);
    Evm payer = rig.evm.newPayer();
    payer.payBatch(Collections.nCopies(26, FollowedRegistry.CID), BigInteger.TEN);
    rig.decide(REJECT);
    rig.settle();

    assertThat(rig.statuses().subList(0, 101)).containsOnly("accepted");
    assertThat(rig.statuses().subList(101, 127)).containsOnly("refunded");
    assertThat(rig.column("payment", "outcome_reason", "position")).endsWith("UNAVAILABLE");
    assertThat(payer.tokenBalance()).isEqualTo(Evm.STARTING_TOKENS);
    assertThat(rig.operatorTransactions()).isEqualTo(4);
    assertThat(rig.column("evm_attempt", "signed", "nonce")).allMatch(it -> it.startsWith("0x02"));
    long calls = rig.proxy.count(any());
    rig.sender.step();
    assertThat(rig.proxy.count(any())).as("calls of an idle sender").isEqualTo(calls);
  }

  @Test
  void aChainWithNoBaseFeeOrTheSettingGetsLegacyTransactions() {
    rig.proxy.when(rpc("latest")).rewriteReply((_, it) -> it.replace("baseFeePerGas", "other"));
    payAndAccept();
    rig.settle();
    rig.proxy.heal();
    rig.set("legacy_transactions", true);
    payAndAccept();
    rig.settle();

    assertThat(rig.column("evm_attempt", "signed", "nonce"))
        .hasSize(2)
        .allMatch(it -> it.startsWith("0xf"));
  }

  @Test
  void aTransactionIsStoredBeforeItIsSentAndSentAsStored() {
    payAndAccept();
    rig.proxy.when(SEND).refuse(502, "Bad Gateway");
    rig.turn(rig.sender);
    List<String> stored = rig.column("evm_attempt", "signed", "nonce");
    assertThat(stored).hasSize(1);

    rig.proxy.heal();
    rig.restart();
    rig.settle();
    assertThat(rig.proxy.calls())
        .filteredOn(SEND)
        .allMatch(it -> it.body().contains(stored.get(0)));
    assertThat(rig.operatorTransactions()).isEqualTo(1);
  }

  /** Every write of the sender lies between two of its calls, so these are all its states. */
  @Test
  void aCrashAtAnyCallSendsNothingTwice() {
    int payments = 0;
    for (boolean struck = true; struck; ) {
      payAndAccept();
      int fatalCall = ++payments;
      var calls = new AtomicInteger();
      rig.proxy.when(_ -> calls.incrementAndGet() >= fatalCall).rewriteReply((_, _) -> "");
      rig.turn(rig.sender);
      rig.anvil.mine(1);
      rig.turn(rig.sender);
      struck = calls.get() >= fatalCall;
      rig.proxy.heal();
      rig.restart();
      rig.settle();
      assertThat(rig.operatorTransactions())
          .as("after a crash at call %d", fatalCall)
          .isEqualTo(payments);
    }
    assertThat(rig.statuses()).hasSizeGreaterThan(10).containsOnly("accepted");
  }

  @Test
  void aLostReplyAndALaggingFollowerSendNothingTwice() {
    payAndAccept();
    var lost = rig.proxy.when(SEND).loseReply();
    for (int i = 0; i < 5; i++) {
      rig.turn(rig.sender);
      rig.anvil.mine(1);
    }
    assertThat(lost.hits()).isPositive();
    assertThat(rig.operatorTransactions()).isEqualTo(1);
    assertThat(rig.column("evm_transaction", "result", "nonce")).containsExactly("succeeded");
  }

  @Test
  void aStuckTransactionIsOutbidUpToTheCap() {
    rig.set("max_fee_per_gas", "30gwei");
    payAndAccept();
    rig.sender.step();
    setBaseFee(100 * GWEI);
    rig.clock.skip(PAST_RESEND);
    rig.sender.step();
    rig.clock.skip(PAST_RESEND);
    assertThatThrownBy(rig.sender::step).hasMessageContaining("max_fee_per_gas");
    assertThat(rig.column("evm_attempt", "max_fee", "signed_at"))
        .hasSize(2)
        .endsWith("" + 30 * GWEI);
    assertThat(rig.operatorTransactions()).isZero();

    rig.set("max_fee_per_gas", "300gwei");
    rig.settle();
    assertThat(rig.operatorTransactions()).isEqualTo(1);
  }

  @Test
  void anUnderpricedTransactionIsRaisedAtOnce() {
    payAndAccept();
    rig.proxy
        .when(SEND)
        .times(2)
        .answer(_ -> FollowedRegistry.error(-32000, "transaction underpriced"));
    rig.settle();

    assertThat(rig.column("evm_attempt", "nonce", "nonce")).containsExactly("0", "0", "0");
    assertThat(rig.operatorTransactions()).isEqualTo(1);
  }

  @Test
  void aProviderThatRefusesOrSwallowsTransactionsIsLeft() {
    for (String reply :
        List.of(FollowedRegistry.error(-32601, "method not allowed"), "{\"result\":\"0x1\"}")) {
      payAndAccept();
      rig.useSpare();
      rig.proxy.heal();
      var fault = rig.proxy.when(SEND).answer(_ -> reply);
      rig.turn(rig.sender);
      rig.clock.skip(PAST_RESEND);
      rig.settle();
      assertThat(fault.hits()).isPositive();
    }
    assertThat(rig.operatorTransactions()).isEqualTo(2);
  }

  @Test
  void theWorkOfARevertedTransactionIsSentAgainAfterAPause() {
    payAndAccept();
    rig.proxy.when(rpc("eth_estimateGas")).times(1).answer(_ -> "{\"result\":\"0x6000\"}");
    for (int i = 0; i < 4; i++) {
      rig.sender.step();
      rig.finalizeAll();
    }
    assertThat(rig.column("evm_transaction", "result", "nonce")).containsExactly("reverted");

    rig.clock.skip(PAST_RESEND);
    rig.settle();
    assertThat(rig.statuses()).containsExactly("accepted");
  }

  @Test
  void aSettlementThatAForkUndidIsSentAgainUnderItsNonce() {
    payAndAccept();
    String fork = rig.anvil.snapshot();
    rig.sender.step();
    rig.anvil.mine(1);
    rig.sender.step();
    rig.follow();
    assertThat(rig.statuses()).containsExactly("accepted");

    rig.anvil.revertTo(fork);
    rig.anvil.mine(2);
    rig.follow();
    assertThat(rig.statuses()).containsExactly("escrowed");
    rig.settle();
    assertThat(rig.column("evm_attempt", "nonce", "nonce")).containsExactly("0");
    assertThat(rig.statuses()).containsExactly("accepted");
  }

  @Test
  void aNonceTakenFromOutsideLosesNoWork() {
    payAndAccept();
    rig.proxy.when(SEND).times(1).refuse(502, "Bad Gateway");
    rig.turn(rig.sender);
    Evm operator = rig.evm.as(rig.evm.operator());
    operator.wallet().send(operator.token().approve(rig.evm.owner().address(), BigInteger.ONE));
    rig.sender.step();
    rig.clock.skip(PAST_RESEND);
    rig.settle();

    assertThat(rig.column("evm_transaction", "result", "nonce"))
        .containsExactly("replaced", "succeeded");
  }

  @Test
  void afterAForkPastFinalityAnOldVerdictNeverSettlesTheNewPaymentOfThatId() {
    rig.pay(1);
    rig.decide(ACCEPT);
    rig.settle();
    String fork = rig.anvil.snapshot();
    payAndAccept();
    rig.proxy.when(SEND).times(1).refuse(502, "Bad Gateway");
    rig.turn(rig.sender);
    rig.anvil.revertTo(fork);
    rig.pay(7);
    rig.anvil.mine(Anvil.FINALITY_BLOCKS);

    assertThatThrownBy(rig.sender::step).hasMessageContaining("does not have final block");
    rig.chain.rescan(rig.store);
    for (int i = 0; i < 4; i++) {
      rig.finalizeAll();
      rig.sender.step();
    }
    assertThat(rig.statuses()).containsExactly("accepted", "escrowed");

    rig.decide(REJECT);
    rig.settle();
    assertThat(rig.statuses()).containsExactly("accepted", "refunded");
  }

  @Test
  void aKeyThatIsNotTheOperatorsSendsNothingAndSaysSo() {
    Directories.writeSecret(rig.evm.operatorKeyFile(), rig.evm.owner().privateKey());
    rig.restart();
    payAndAccept();
    assertThatThrownBy(rig.sender::step).hasMessageContaining("the contract's operator is");
    assertThat(rig.proxy.count(SEND)).isZero();
  }

  private void payAndAccept() {
    rig.pay(1);
    rig.decide(ACCEPT);
  }

  private void setBaseFee(long wei) {
    rig.anvil.call("anvil_setNextBlockBaseFeePerGas", EvmNode.hex(wei));
    rig.anvil.mine(1);
  }
}

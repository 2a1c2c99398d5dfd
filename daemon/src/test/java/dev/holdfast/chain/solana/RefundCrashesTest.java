package dev.holdfast.chain.solana;

import static dev.holdfast.chain.solana.FollowedTreasury.FEE;
import static dev.holdfast.testchain.FaultProxy.rpc;
import static dev.holdfast.testchain.solana.Solana.SOL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.runtime.Step;
import dev.holdfast.testchain.RpcInterceptor.Refusal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p2p.solanaj.core.Account;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** However the daemon and its provider fail, a refund arrives exactly once. */
@Tag("stack")
class RefundCrashesTest {
  private static final long AMOUNT = 1_000_000;

  @AutoClose private final FollowedTreasury rig = new FollowedTreasury();
  private final String id = rig.reject(rig.pay(AMOUNT));
  private final long before = rig.payer.balance();

  /** Each call stands between two of the sender's writes, so these are all the places to die. */
  @ParameterizedTest
  @CsvSource({
    "getLatestBlockhash, true",
    "simulateTransaction, true",
    "sendTransaction, false",
    "sendTransaction, true",
    "getSignatureStatuses, true"
  })
  void aCrashAtAnyCallSendsOneRefund(String method, boolean nodeGotIt) {
    var crashed = new AtomicBoolean();
    // A follower that saw the refund first would leave the sender nothing to ask.
    rig.proxy
        .when(rpc("getSignaturesForAddress"))
        .intercept(
            (_, node) -> {
              if (attempts() > 0) {
                throw new Refusal(-32005, "behind");
              }
              return node.get();
            });
    rig.proxy
        .when(rpc(method))
        .intercept(
            (_, node) -> {
              if (nodeGotIt) {
                var _ = node.get();
              }
              crashed.set(true);
              throw new Refusal(-32603, "gone");
            });
    rig.runUntil("the call", crashed::get);

    rig.proxy.heal();
    rig.restart();
    rig.awaitRefunded(id);

    assertThat(received()).isBetween(AMOUNT - 2 * FEE, AMOUNT - FEE);
  }

  @Test
  void noNodeSeesASignatureThatIsNotStored() {
    var unstored = new CopyOnWriteArrayList<String>();
    for (String method : List.of("simulateTransaction", "sendTransaction")) {
      rig.proxy
          .when(rpc(method))
          .intercept(
              (params, node) -> {
                var shown = new SignedTransaction(params.get(0).asString(), 0);
                if (!shown.base64().equals(shown.unsigned())
                    && !shown.signature().equals(rig.refund(id, "signature"))) {
                  unstored.add(method);
                }
                return node.get();
              });
    }

    rig.awaitRefunded(id);

    assertThat(unstored).isEmpty();
  }

  @Test
  void aDroppedTransactionIsReplacedOnlyOnceItCannotLandAndWithAHigherFee() {
    dropSends();
    rig.runUntil("a first attempt", () -> attempts() == 1);
    String first = rig.refund(id, "signed");
    long lastValid = Long.parseLong(rig.refund(id, "last_valid_height"));

    rig.runUntil("a second attempt", () -> attempts() == 2);
    assertThat(rig.client.call("getBlockHeight").asLong()).isGreaterThan(lastValid);
    land(first);
    rig.proxy.heal();
    rig.awaitRefunded(id);

    assertThat(received()).isEqualTo(AMOUNT - FEE - 5_000);
  }

  @Test
  void aNodeThatDeniesALandedRefundCannotCauseASecond() {
    rig.proxy
        .when(rpc("getSignatureStatuses"))
        .intercept(
            (_, node) -> {
              var reply = (ObjectNode) node.get();
              reply.putArray("value").addNull();
              return reply;
            });
    rig.runUntil("a first attempt", () -> attempts() == 1);
    rig.proxy
        .when(rpc("getSignaturesForAddress"))
        .intercept(
            (_, _) -> {
              throw new Refusal(-32016, "Minimum context slot has not been reached");
            });

    rig.runPastExpiry();
    rig.proxy.heal();
    rig.awaitRefunded(id);

    assertThat(attempts()).isEqualTo(1);
    assertThat(received()).isEqualTo(AMOUNT - FEE);
  }

  @Test
  void aHoleInTheListAndALaggingStatusCannotCauseASecond() {
    rig.proxy
        .when(rpc("getSignaturesForAddress"))
        .intercept(
            (_, node) ->
                ((ArrayNode) node.get())
                    .removeIf(it -> it.path("memo").asString("").contains("refund")));
    rig.proxy
        .when(rpc("getSignatureStatuses"))
        .intercept(
            (_, _) ->
                JsonMapper.shared().readTree("{\"context\": {\"slot\": 1}, \"value\": [null]}"));
    rig.runUntil("a first attempt", () -> attempts() == 1);

    rig.runPastExpiry();

    assertThat(attempts()).isEqualTo(1);
    assertThat(received()).isEqualTo(AMOUNT - FEE);
  }

  @Test
  void aRefundThatFailsOnTheChainIsSentAgain() {
    dropSends();
    rig.runUntil("a first attempt", () -> attempts() == 1);
    long floor = rig.client.rentExemption(0) + 2 * FEE;
    rig.treasury.send(
        rig.treasury.transfer(new Account().getPublicKey(), rig.treasury.balance() - floor));
    land(rig.refund(id, "signed"));
    rig.client.awaitFinality();
    rig.client.airdrop(rig.treasury.address(), SOL);

    rig.proxy.heal();
    rig.awaitRefunded(id);

    assertThat(attempts()).isEqualTo(2);
    assertThat(received()).isEqualTo(AMOUNT - FEE - 5_000);
  }

  @Test
  void aRebuiltDatabaseDoesNotRefundAgainWhileTheOldRefundIsUnread() {
    rig.awaitRefunded(id);
    rig.proxy
        .when(rpc("getTransaction"))
        .intercept((params, node) -> params.get(0).asString().equals(id) ? node.get() : null);
    rig.restartWithEmptyDatabase();
    rig.reject(id);
    rig.runUntil("the sender to wait", () -> rig.refund(id, "obstacle").contains("history"));

    rig.proxy.heal();
    rig.awaitRefunded(id);

    assertThat(attempts()).isZero();
    assertThat(received()).isEqualTo(AMOUNT - FEE);
  }

  @Test
  void twoSendersThatBothThinkTheyLeadSendOneRefund() {
    var jdbi = rig.events().jdbi();
    Step rival = rig.chain().settler(jdbi).orElseThrow();
    var overtaken = new AtomicBoolean();
    rig.proxy
        .when(rpc("simulateTransaction"))
        .intercept(
            (_, node) -> {
              if (!overtaken.getAndSet(true)) {
                rig.client.awaitFinality();
                rival.step();
              }
              return node.get();
            });

    rig.awaitRefunded(id);

    assertThat(rig.proxy.count(rpc("simulateTransaction"))).isEqualTo(2);
    assertThat(received()).isEqualTo(AMOUNT - FEE);
  }

  private void dropSends() {
    rig.proxy.when(rpc("sendTransaction")).intercept((params, _) -> params.stringNode("accepted"));
  }

  private void land(String signed) {
    rig.client.call("sendTransaction", signed, Map.of("encoding", "base64", "skipPreflight", true));
  }

  private int attempts() {
    return Integer.parseInt("0" + rig.refund(id, "attempts"));
  }

  private long received() {
    return rig.payer.balance() - before;
  }
}

package dev.holdfast.chain.solana;

import static dev.holdfast.testchain.FaultProxy.rpc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.chain.solana.FollowedTreasury.Row;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.Progress;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.testchain.RpcInterceptor.Refusal;
import dev.holdfast.testchain.solana.Mint;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p2p.solanaj.core.Account;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Whatever a provider does, no payment is lost or repeated, and nothing is deleted too early. */
@Tag("stack")
class FollowerFaultsTest {
  private static final String LIST = "getSignaturesForAddress";

  @AutoClose private final FollowedTreasury rig = new FollowedTreasury();

  @Test
  void aBacklogOfSeveralPagesIsReadThroughRateLimits() {
    rig.pay(1000);
    rig.follow();
    List<String> sent = rig.payMany(SignatureWalk.PAGE + 100);
    rig.client.awaitFinality();
    var calls = new AtomicInteger();
    rig.proxy
        .when(rpc(LIST))
        .intercept(
            (_, node) ->
                calls.incrementAndGet() % 3 == 0 ? refuse(429, "Too many requests") : node.get());

    rig.runUntil("the backlog", () -> rig.state().payments() > sent.size());

    assertThat(ids().subList(1, ids().size())).containsExactlyInAnyOrderElementsOf(sent);
  }

  @Test
  void aProviderThatCapsPagesOrIgnoresUntilLosesAndRepeatsNothing() {
    rig.proxy
        .when(rpc(LIST))
        .intercept(
            (params, node) -> {
              options(params).put("limit", 4).remove("until");
              return node.get();
            });
    var sent = new ArrayList<>(rig.payMany(15));
    rig.follow();
    sent.addAll(rig.payMany(15));
    rig.follow();
    rig.restart();

    assertThat(rig.follow()).extracting(Row::id).containsExactlyInAnyOrderElementsOf(sent);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, -32020, -32603})
  void anUnknownCursorIsNotTheEndOfHistory(int errorOrEmptyList) {
    List<String> sent = rig.payMany(40);
    rig.proxy
        .when(rpc(LIST))
        .intercept(
            (params, node) -> {
              if (!options(params).has("before")) {
                return node.get();
              }
              return errorOrEmptyList == 0
                  ? params.arrayNode()
                  : refuse(errorOrEmptyList, "not found");
            });

    rig.follow();
    assertThat(rig.state().error()).isNotNull();
    assertThat(rig.state().progress().readThrough()).isBefore(Instant.EPOCH.plusSeconds(1));

    rig.proxy.heal();
    assertThat(rig.follow()).extracting(Row::id).containsExactlyInAnyOrderElementsOf(sent);
    assertThat(rig.state().error()).isNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "null",
        "refused",
        "/meta",
        "/meta/postBalances",
        "/meta/preTokenBalances",
        "/transaction/message"
      })
  void anUnreadableTransactionIsKeptHoldsUpNoOtherAndHoldsBackDeletion(String fault) {
    String stuck = rig.pay(1000);
    String other = rig.pay(1000);
    rig.proxy
        .when(rpc("getTransaction"))
        .intercept(
            (params, node) ->
                params.get(0).asString().equals(stuck) ? damage(node.get(), fault) : node.get());

    assertThat(rig.follow()).extracting(Row::id).containsExactly(other);
    rig.restart();
    rig.follow();
    assertThat(rig.state().error()).contains("1 transaction", stuck);
    Progress held = rig.state().progress();

    rig.proxy.heal();
    assertThat(rig.follow()).extracting(Row::id).containsExactly(other, stuck);
    assertThat(held.readThrough()).isBefore(rig.payment(stuck).time());
    assertThat(held.cursor()).isLessThan(held.head());
    assertThat(rig.state().error()).isNull();
  }

  @Test
  void aMissingTimeIsLookedUpAndNeverGuessed() {
    String id = rig.pay(1000);
    rig.proxy.when(rpc("getTransaction")).intercept((_, node) -> damage(node.get(), "/blockTime"));
    rig.proxy.when(rpc(LIST)).intercept((_, node) -> damage(node.get(), "/0/blockTime"));
    var noTime = rig.proxy.when(rpc("getBlockTime")).intercept((_, _) -> null);
    assertThat(rig.follow()).isEmpty();
    assertThat(rig.state().error()).contains("no time");

    rig.proxy.heal(noTime);
    rig.follow();

    assertThat(rig.payment(id).time().getEpochSecond())
        .isEqualTo(rig.client.call("getTransaction", id).path("blockTime").asLong());
  }

  @Test
  void aSignatureThatIsLateInTheListIsFoundByTheNextPoll() {
    rig.follow();
    String late = rig.pay(1000);
    String other = rig.pay(1000);
    hide(late);
    assertThat(rig.follow()).extracting(Row::id).containsExactly(other);

    rig.proxy.heal();

    assertThat(rig.follow()).extracting(Row::id).containsExactly(other, late);
  }

  @Test
  void aLastingHoleIsFoundByASweep() {
    String hidden = rig.pay(1000);
    rig.client.awaitBlockhashExpiry();
    rig.pay(1000);
    hide(hidden);
    rig.follow();
    rig.proxy.heal();
    assertThat(rig.follow()).hasSize(1);

    rig.skip(Duration.ofMinutes(11));

    assertThat(rig.follow()).extracting(Row::id).contains(hidden);
  }

  @Test
  void anEmptyListFromANodeThatShouldKnowOurCursorIsNotBelieved() {
    rig.pay(1000);
    rig.follow();
    long cursor = rig.state().progress().cursor();
    rig.proxy.when(rpc(LIST)).intercept((params, _) -> params.arrayNode());

    rig.follow();

    assertThat(rig.state().progress().cursor()).isEqualTo(cursor);
    assertThat(rig.state().error()).contains("lacks");
  }

  @Test
  void aPrunedNodeServesOnlyIfItsHistoryReachesBackToOurLastPoll() {
    String pruned = rig.pay(1000);
    rig.client.awaitFinality();
    rig.follow();
    long cursor = rig.state().progress().cursor();
    hide(pruned);

    var tooShort =
        rig.proxy
            .when(rpc("getFirstAvailableBlock"))
            .intercept((params, _) -> params.numberNode(cursor + 2));
    rig.follow();
    assertThat(rig.state().error()).contains("history starts at slot");
    assertThat(rig.state().progress().cursor()).isEqualTo(cursor);

    rig.proxy.heal(tooShort);
    rig.proxy
        .when(rpc("getFirstAvailableBlock"))
        .intercept((params, _) -> params.numberNode(cursor));
    rig.follow();
    assertThat(rig.state().error()).isNull();
  }

  @Test
  void aLaggingProviderIsLeftForTheNext() {
    rig.set("rpc", List.of(rig.proxy.url(), rig.client.url()));
    rig.proxy
        .when(rpc(LIST))
        .intercept((_, _) -> refuse(-32016, "Minimum context slot has not been reached"));
    String id = rig.pay(1000);
    assertThat(rig.follow()).isEmpty();

    assertThat(rig.follow()).extracting(Row::id).containsExactly(id);
  }

  @Test
  void aProviderWhoseChainStandsStillIsReported() {
    JsonNode frozen = rig.client.call("getEpochInfo");
    rig.proxy.when(rpc("getEpochInfo")).intercept((_, _) -> frozen);
    rig.follow();

    rig.skip(Duration.ofMinutes(1));
    rig.follow();

    assertThat(rig.state().error()).contains("no slot after");
  }

  @Test
  void anotherClusterIsRefusedWhetherOrNotOneIsConfigured() {
    rig.follow();
    String another = new Account().getPublicKeyBase58();
    rig.set("genesis_hash", another);
    assertThatThrownBy(rig::follow).hasMessageContaining("not " + another);

    rig.set("genesis_hash", null);
    rig.proxy.when(rpc("getGenesisHash")).intercept((params, _) -> params.stringNode(another));
    assertThatThrownBy(rig::follow).hasMessageContaining("its payments came from");
    assertThat(rig.state().error()).contains(another);
  }

  @Test
  void aMintThatDoesNotExistHoldsUpNoOtherAsset() {
    rig.list(new Mint(new Account().getPublicKey(), Mint.TOKEN, 6));
    rig.pay(1000);

    assertThat(rig.follow()).hasSize(1);
    assertThat(rig.state().error()).contains("is not a token mint");
    assertThat(rig.state().progress().readThrough()).isEqualTo(Instant.EPOCH);
  }

  @ParameterizedTest
  @ValueSource(strings = {LIST, "getTransaction"})
  void aTurnThatCannotCommitIsRepeated(String duringCall) {
    List<String> sent = rig.payMany(30);
    rig.proxy
        .when(rpc(duringCall))
        .intercept(
            (_, node) -> {
              rig.events().overwrite(rig.chain().name(), _ -> {});
              return node.get();
            });
    assertThatThrownBy(rig::follow).hasMessageContaining("another process");

    rig.proxy.heal();

    assertThat(rig.follow()).extracting(Row::id).containsExactlyInAnyOrderElementsOf(sent);
  }

  @Test
  void aRescanReadsEverythingAgainAndRepeatsNothing() {
    rig.payMany(3);
    List<Row> before = rig.follow();
    rig.proxy.forgetCalls();

    rig.chain().rescan(rig.events());

    assertThat(rig.follow()).isEqualTo(before);
    assertThat(rig.proxy.count(rpc("getTransaction"))).isEqualTo(3);
    assertThat(rig.state().progress().finalPosition()).isEqualTo(3);
  }

  @Test
  void historyIsCompleteOrFails() {
    List<String> sent = rig.payMany(30);
    rig.client.awaitFinality();
    assertThat(rig.chain().history())
        .extracting(JournalEntry::transaction)
        .containsExactlyInAnyOrderElementsOf(sent);

    rig.proxy
        .when(rpc("getTransaction"))
        .intercept(
            (params, node) -> params.get(0).asString().equals(sent.get(7)) ? null : node.get());

    assertThatThrownBy(rig.chain()::history)
        .isInstanceOf(Outage.class)
        .hasMessageContaining(sent.get(7));
  }

  private List<String> ids() {
    return rig.payments().stream().map(Row::id).toList();
  }

  private void hide(String signature) {
    rig.proxy
        .when(rpc(LIST))
        .intercept(
            (_, node) ->
                ((ArrayNode) node.get())
                    .removeIf(it -> it.path("signature").asString().equals(signature)));
  }

  private static ObjectNode options(ArrayNode params) {
    return (ObjectNode) params.get(1);
  }

  private static JsonNode refuse(int code, String message) {
    throw new Refusal(code, message);
  }

  /** Nulls the reply, refuses the call, or nulls the field at a JSON pointer. */
  private static JsonNode damage(JsonNode reply, String fault) {
    if (!fault.startsWith("/")) {
      return fault.equals("null")
          ? null
          : refuse(-32015, "Transaction version (2) is not supported");
    }
    int slash = fault.lastIndexOf('/');
    if (reply.at(fault.substring(0, slash)) instanceof ObjectNode parent) {
      parent.putNull(fault.substring(slash + 1));
    }
    return reply;
  }
}

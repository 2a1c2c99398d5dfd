package dev.holdfast.chain.evm;

import static dev.holdfast.chain.evm.FollowedRegistry.ACCEPT;
import static dev.holdfast.testchain.FaultProxy.any;
import static dev.holdfast.testchain.FaultProxy.rpc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.holdfast.ops.metrics.Sampler;
import dev.holdfast.platform.adminlog.AdminLog;
import dev.holdfast.testchain.Anvil;
import dev.holdfast.testchain.Deployment;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Fault;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class RetirementTest {
  private static final Instant FAR_AHEAD = Instant.parse("2100-01-01T00:00:00Z");

  private final FollowedRegistry rig = new FollowedRegistry();

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void itIsRefusedUntilNothingIsListedOrHeldAtAFinalBlockThatHasBeenRead() {
    rig.pay(1);
    assertRefused("it still lists", rig.evm.deployment().token(), "admin price 0");
    setPrice(rig.evm.deployment().token(), 0);
    assertRefused("it still lists [" + Deployment.COIN + "]");
    setPrice(Deployment.COIN, 0);
    assertRefused("is not final yet");
    rig.anvil.mine(Anvil.FINALITY_BLOCKS);
    assertRefused("the database has 0 of its 1 events");
    rig.decide(ACCEPT);
    assertRefused("it holds 1 of its payments in escrow");
    rig.sender.step();
    rig.anvil.mine(1);
    rig.follow();
    assertThat(rig.statuses()).containsExactly("accepted");
    assertRefused("it holds 1 of its payments in escrow");
    rig.finalizeAll();

    assertThat(retire()).isEqualTo(rig.anvil.finalized()).isEqualTo(rig.state().retiredBlock());
  }

  @Test
  void aHaltOrAProviderWithoutTheFinalStateRefusesIt() {
    closeRegistry();
    rig.proxy
        .when(rpc("eth_call").and(rpc(EvmNode.hex(rig.anvil.finalized()))))
        .times(1)
        .answer(_ -> FollowedRegistry.error(-32000, "missing trie node"));
    assertRefused("archive node");
    rig.store.overwrite(rig.name, writer -> writer.halt("a fork"));
    assertRefused("it is halted");
  }

  @Test
  void aRetiredRegistryKeepsItsPaymentsHoldsNothingUpAndIsReadOnceADay() {
    closeRegistry();
    assertThat(rig.store.allReadThrough(List.of(rig.name), FAR_AHEAD)).isFalse();
    long block = retire();
    rig.anvil.mine(3);
    rig.restart();
    rig.follow();

    long calls = rig.proxy.count(any());
    assertThat(retire()).isEqualTo(block);
    rig.clock.skip(Duration.ofHours(23));
    rig.follow();
    assertThat(rig.proxy.count(any())).isEqualTo(calls);
    rig.clock.skip(Duration.ofHours(1));
    assertThat(rig.follow().retiredBlock()).isEqualTo(block);
    assertThat(rig.proxy.count(any())).isGreaterThan(calls);
    assertThat(rig.store.allReadThrough(List.of(rig.name), FAR_AHEAD)).isTrue();
    assertThat(rig.statuses()).containsExactly("accepted");
    assertThat(adminLog()).containsExactly("retire");
  }

  @Test
  void aPaymentBetweenTwoChecksIsFoundThoughItsTokenIsGoneAgain() {
    closeRegistry();
    retire();
    rig.follow();
    setPrice(rig.evm.deployment().token(), 1);
    rig.pay(2);
    setPrice(rig.evm.deployment().token(), 0);

    rig.clock.skip(Duration.ofDays(1));
    assertThat(rig.follow().isRetired()).isFalse();
    assertThat(rig.store.allReadThrough(List.of(rig.name), FAR_AHEAD)).isFalse();
    assertThat(adminLog()).containsExactly("unretire", "retire");
    rig.decide(ACCEPT);
    rig.settle();
    assertThat(rig.statuses()).containsExactly("accepted", "accepted");
    assertThat(retire()).isEqualTo(rig.anvil.finalized());
  }

  @Test
  void aListedTokenOrARescanEndsIt() {
    closeRegistry();
    retire();
    rig.chain.rescan(rig.store);
    assertThat(rig.follow().isRetired()).isFalse();

    retire();
    setPrice(Deployment.COIN, 1);
    assertThat(rig.follow().isRetired()).isFalse();
  }

  @Test
  void aCheckThatFailsOrLagsConcludesNothingAndIsSoonMadeAgain() {
    String beforeClosing = EvmNode.hex(rig.anvil.head());
    closeRegistry();
    retire();
    Instant checked = rig.state().polledAt();
    setPrice(Deployment.COIN, 1);

    rig.proxy
        .when(rpc("latest"))
        .times(1)
        .rewriteRequest(it -> it.body().replace("latest", beforeClosing));
    Fault timeout = rig.proxy.when(rpc("eth_call")).times(1).refuse(504, "Gateway Timeout");
    for (int i = 0; i < 2; i++) {
      assertThat(rig.follow().isRetired()).isTrue();
      assertThat(rig.follow().polledAt()).isEqualTo(checked);
      assertThat(timeout.hits()).isEqualTo(i);
      rig.clock.skip(Duration.ofMinutes(10));
    }
    assertThat(rig.follow().isRetired()).isFalse();
  }

  @Test
  void itsGaugesAlarmOnlyWhenTheDailyCheckHasMissedADay() {
    closeRegistry();
    retire();
    var meters = new SimpleMeterRegistry();
    var sampler = new Sampler(rig.jdbi, List.of(rig.chain), meters, rig.clock);
    for (int hours : List.of(47, 49)) {
      rig.jdbi.useHandle(
          db ->
              db.execute(
                  "UPDATE chain SET (polled_at, read_through) = (SELECT t, t FROM (SELECT now() - ? * interval '1 hour') x (t)) WHERE name = ?",
                  hours,
                  rig.name));
      sampler.step();
      assertThat(meters.get("holdfast.chain.retired").gauge().value()).isOne();
      assertThat(meters.get("holdfast.chain.lag.seconds").gauge().value()).isZero();
      assertThat(meters.get("holdfast.chain.poll.age.seconds").gauge().value() > 0)
          .isEqualTo(hours > 48);
    }
  }

  private void closeRegistry() {
    rig.pay(1);
    setPrice(rig.evm.deployment().token(), 0);
    setPrice(Deployment.COIN, 0);
    rig.decide(ACCEPT);
    rig.settle();
  }

  private void setPrice(String token, long price) {
    Evm owner = rig.evm.as(rig.evm.owner());
    owner
        .wallet()
        .send(owner.registry().setToken(token, BigInteger.valueOf(price), BigInteger.ONE));
  }

  private long retire() {
    return new Retirement(rig.chain.contract(), rig.store).retire();
  }

  private void assertRefused(String... words) {
    assertThat(catchThrowable(this::retire).getMessage().toLowerCase(Locale.ROOT))
        .contains(Stream.of(words).map(it -> it.toLowerCase(Locale.ROOT)).toList());
    assertThat(rig.state().isRetired()).isFalse();
  }

  private List<String> adminLog() {
    return AdminLog.read(rig.jdbi, Optional.empty(), Long.MAX_VALUE, 100).stream()
        .filter(entry -> entry.subject().equals(rig.name))
        .map(AdminLog.Entry::action)
        .toList();
  }
}

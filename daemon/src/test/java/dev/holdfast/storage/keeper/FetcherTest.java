package dev.holdfast.storage.keeper;

import static dev.holdfast.testchain.FaultProxy.path;
import static dev.holdfast.testchain.Samples.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.ledger.content.Stall;
import dev.holdfast.ledger.content.Stalls;
import dev.holdfast.ledger.content.Task;
import dev.holdfast.ledger.content.WorkOrder;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.ipfs.Ipfs;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.storage.ipfs.Refusal;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Stack;
import java.time.Duration;
import java.time.Instant;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The deadline is a payer's to lose, so only time in which we were healthy may count. */
@Tag("stack")
class FetcherTest {
  private static final Duration DEADLINE = Duration.ofSeconds(40);
  private static final Predicate<FaultProxy.Call> FETCH = path("/api/v0/pin/add");

  private final Stack stack = Stack.sharedParts();

  @AutoClose
  private final FaultProxy proxy = FaultProxy.before(stack.cluster().kubos().getFirst().rpcUrl());

  private final Kubo node = new Kubo(Ipfs.node(stack.cluster().kubos().getFirst(), proxy));
  private final byte[] content = randomBytes(100);
  private final Cid root = Cid.of(Codec.RAW, content);
  private final Stall stall = Stalls.none();
  private long newestPayment = 1;
  private int attempts;

  @Test
  void contentThatNobodyHasYetIsAskedForAgainAndComesOnceSomebodyDoes() {
    assertThat(fetch(Duration.ofSeconds(1), true)).isEmpty();
    assertThat(node.isPinned(root)).isFalse();

    stack.outsider().add(content, "cid-version=1");

    assertThat(fetch(Duration.ZERO, false)).isPresent();
    assertThat(node.isPinned(root)).isTrue();
  }

  @Test
  void aStalledFetchIsEndedFourTimesBeforeItsContentIsCalledUnavailable() {
    stallAt(3);

    for (int quarter = 1; quarter < 4; quarter++) {
      assertThat(fetch()).isEmpty();
      assertThat(stall.time()).isEqualTo(DEADLINE.dividedBy(4).multipliedBy(quarter));
    }
    assertThatThrownBy(this::fetch).isInstanceOf(Unkeepable.class).hasMessage("UNAVAILABLE");
  }

  @Test
  void anHourInWhichWeStoodStillCountsAsOneSecond() {
    stallAt(3);

    assertThat(fetch(Duration.ofHours(1), true)).isEmpty();

    assertThat(stall.time()).isEqualTo(Duration.ofSeconds(1));
  }

  @Test
  void aSlowFetchMayTakeManyDeadlines() {
    String slow =
        IntStream.rangeClosed(1, 100)
            .mapToObj(blocks -> report(blocks).repeat(5))
            .collect(Collectors.joining());
    proxy.when(FETCH).answer(_ -> slow + "{\"Pins\": [\"" + root + "\"]}\n");

    assertThat(fetch()).hasValue(100_000);
  }

  @Test
  void oneMoreBlockThanAnyAttemptHadBeginsTheDeadlineAgain() {
    nearlyRunOut();
    stallAt(4);

    assertThat(fetch()).isEmpty();
    assertThat(stall.time()).isEqualTo(DEADLINE.dividedBy(4));
  }

  @Test
  void aNewerPaymentGetsAWholeDeadline() {
    nearlyRunOut();
    newestPayment++;

    assertThat(fetch()).isEmpty();
    assertThat(stall.time()).isEqualTo(DEADLINE.dividedBy(4));
  }

  @Test
  void aNodeWithoutPeersIsOurOutageAndItsTimeIsForgiven() {
    nearlyRunOut();
    proxy.when(path("/api/v0/swarm/peers")).answer(_ -> "{\"Peers\": null}");

    assertThatThrownBy(this::fetch).isInstanceOf(Outage.class).hasMessageContaining("no peer");
    assertThat(stall.time()).isZero();
  }

  @Test
  void aNodeThatIsDownUsesNoneOfTheDeadline() {
    nearlyRunOut();
    Duration before = stall.time();
    proxy.heal();
    proxy.when(FETCH).cut();

    assertThatThrownBy(this::fetch).isInstanceOf(Outage.class);
    assertThat(stall.time()).isEqualTo(before);
  }

  @Test
  void contentIsBlamedOnlyForASecondRefusalAndNeverForTheNodesOwnTrouble() {
    proxy.when(FETCH).times(2).refuse(500, "{\"Message\": \"protobuf: invalid wire type\"}");
    proxy.when(FETCH).refuse(500, "{\"Message\": \"write blocks: no space left on device\"}");

    assertThatThrownBy(this::fetch).isInstanceOf(Refusal.class);
    assertThatThrownBy(this::fetch).isInstanceOf(Unkeepable.class).hasMessage("UNREADABLE");
    assertThatThrownBy(this::fetch).isInstanceOf(Refusal.class);
  }

  private void nearlyRunOut() {
    stallAt(3);
    for (int quarter = 1; quarter < 4; quarter++) {
      assertThat(fetch()).isEmpty();
    }
  }

  /** The node counts up to so many blocks, and then gets no more. */
  private void stallAt(int blocks) {
    proxy.heal();
    proxy.when(FETCH).answer(_ -> report(1) + report(blocks).repeat(100));
  }

  private static String report(int blocks) {
    return "{\"Progress\": %d, \"Bytes\": %d}\n".formatted(blocks, blocks * 1000);
  }

  private OptionalLong fetch() {
    return fetch(Duration.ofSeconds(1), false);
  }

  private OptionalLong fetch(Duration betweenReports, boolean crowded) {
    var policy = new Policy(Duration.ofDays(1), Duration.ofDays(7), DEADLINE, 1L << 30, 1000);
    var task = new Task(1, UUID.randomUUID(), 0, attempts++, stall);
    var order =
        new WorkOrder(
            root,
            false,
            true,
            false,
            1L << 30,
            newestPayment,
            null,
            null,
            null,
            true,
            false,
            false,
            false,
            false,
            false,
            Set.of(),
            Set.of());
    return new Fetcher(policy, false, new HastyClock(Instant.EPOCH, betweenReports))
        .fetch(node, task, order, () -> crowded);
  }
}

package dev.holdfast.ledger.content;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.bookkeeper.Books;
import dev.holdfast.ledger.policy.Reason;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The keeper's queue, fed by a real bookkeeper. */
@Tag("stack")
class TasksTest {
  @AutoClose private static final Books books = new Books();
  private final Tasks tasks = new Tasks(books.jdbi());
  private final Observations progress =
      new Records(books.jdbi(), new SimpleMeterRegistry()).progress();
  private final String cid = Books.newCid();

  @BeforeEach
  void oneRootIsPaidFor() {
    books.execute("TRUNCATE content, keeper_task CASCADE");
    pay();
  }

  @Test
  void aTaskInHandIsGivenToNobodyElseUntilItsLeaseRunsOut() {
    Task task = claim();
    books.execute("UPDATE keeper_task SET leased_until = now() + interval '1 hour'");
    assertThat(tasks.claimFresh(1)).isEmpty();
    assertThat(tasks.borrow(task.contentId())).isEmpty();

    books.execute("UPDATE keeper_task SET leased_until = now() - interval '1 s'");
    assertThat(claim().lease()).isNotEqualTo(task.lease());
  }

  @Test
  void aLostQueueIsRebuilt() {
    books.execute("TRUNCATE keeper_task");
    books.review();
    assertThat(tasks.claimFresh(1)).isEmpty();

    books.jdbi().useHandle(Reviews::requeue);
    books.review();

    assertThat(progress.order(claim()).cid()).hasToString(cid);
  }

  @Test
  void aNewerPaymentSurvivesAWorkerThatFailsTheOlderAndFinishes() {
    Task task = claim();
    long older = progress.order(task).demand();
    pay();

    progress.failed(task, older, Reason.unavailable(Duration.ofHours(1)));
    tasks.finish(task, false);
    books.review();

    WorkOrder next = progress.order(claim());
    assertThat(next.wanted()).isTrue();
    assertThat(next.demand()).isGreaterThan(older);
  }

  @Test
  void aNewerPaymentDoesNotInheritTheBackOffOfAWorkerThatGivesUp() {
    Task task = claim();
    pay();

    tasks.postpone(task, Duration.ofHours(1), "the node is down");

    assertThat(claim().attempts()).isZero();
  }

  @Test
  void aBackOffHoldsThroughAReviewThatChangesNothing() {
    tasks.postpone(claim(), Duration.ofHours(1), "the node is down");

    books.execute("UPDATE content SET " + Reviews.ASKED);
    books.review();

    assertThat(tasks.claimFresh(1)).isEmpty();
    assertThat(tasks.claimRetries(1)).isEmpty();
    assertThat(tasks.depth().retrying()).isOne();
  }

  @Test
  void theNextAttemptGoesOnFromTheTimeThatTheLastWasStalled() {
    Task first = claim();
    first.stall().countAgainst(7);
    first.stall().reached(3);
    first.stall().add(Duration.ofSeconds(5));
    tasks.postpone(first, Duration.ZERO, null);

    Stall next = tasks.claimRetries(1).getFirst().stall();
    next.countAgainst(7);
    next.reached(3);

    assertThat(next.time()).isEqualTo(Duration.ofSeconds(5));
  }

  private void pay() {
    books.pay(cid, 1);
    books.review();
  }

  private Task claim() {
    List<Task> claimed = tasks.claimFresh(2);
    assertThat(claimed).hasSize(1);
    return claimed.getFirst();
  }
}

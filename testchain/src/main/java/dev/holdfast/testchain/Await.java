package dev.holdfast.testchain;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionTimeoutException;
import org.awaitility.pollinterval.PollInterval;

/** Waits on a condition, and on a time-out tells what was seen instead. */
public final class Await {
  /** Short at first, as a receipt takes a few milliseconds. */
  private static final PollInterval POLL =
      (count, _) -> Duration.ofMillis(Math.min(100, 2L * count * count));

  private Await() {}

  /**
   * Asks until an answer is {@code wanted}, and returns that answer. A question that throws is
   * asked again, because servers are often mid-restart here.
   *
   * @param context added to the message of a time-out; usually the end of a log
   */
  public static <T> T until(
      String what,
      Duration timeout,
      Supplier<T> question,
      Predicate<T> wanted,
      Supplier<String> context) {
    var last = new AtomicReference<Object>("none");
    try {
      return Awaitility.await()
          .pollInSameThread()
          .dontCatchUncaughtExceptions()
          .pollDelay(Duration.ZERO)
          .pollInterval(POLL)
          .atMost(timeout)
          .ignoreExceptionsInstanceOf(RuntimeException.class)
          .until(
              () -> {
                try {
                  T answer = question.get();
                  last.set(answer);
                  return answer;
                } catch (RuntimeException e) {
                  last.set(e);
                  throw e;
                }
              },
              wanted);
    } catch (ConditionTimeoutException e) {
      throw new ConditionTimeoutException(
          "Waited %d s for %s.%nLast answer: %s%n%s"
              .formatted(timeout.toSeconds(), what, last.get(), context.get()));
    }
  }
}

package dev.holdfast.serve.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class BackOffTest {
  @Property(seed = "1", tries = 300)
  void theWaitGrowsHonoursRetryAfterAndEndsWithinAnHour(
      @ForAll @IntRange(min = 1, max = 100_000) int attempt,
      @ForAll @IntRange(max = 10_000) int retryAfter) {
    Duration asked = Duration.ofSeconds(retryAfter);
    Duration wait = Courier.backOff(attempt, asked);

    double own = Math.min(1000 * Math.pow(4, attempt - 1), 3_600_000);
    assertThat(wait.toMillis())
        .isBetween((long) (own * 0.75), Math.max((long) own, asked.toMillis()));
    assertThat(wait.toSeconds()).isBetween(Math.min(retryAfter, 3600L), 3600L);
  }
}

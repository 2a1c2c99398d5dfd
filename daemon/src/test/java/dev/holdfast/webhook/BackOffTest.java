package dev.holdfast.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

class BackOffTest {
  @Property(seed = "1", tries = 300)
  void theWaitGrowsHonoursRetryAfterAndEndsWithinAnHour(
      @ForAll @IntRange(min = 1, max = 100_000) int attempt,
      @ForAll @IntRange(max = 10_000) int retryAfter,
      @ForAll @DoubleRange(max = 1) double jitter) {
    Duration asked = Duration.ofSeconds(retryAfter);
    Duration wait = Courier.backOff(attempt, asked, jitter);

    assertThat(wait).isBetween(Duration.ofMillis(750), Courier.backOff(attempt + 1, asked, jitter));
    assertThat(wait.toSeconds()).isBetween(Math.min(retryAfter, 3600L), 3600L);
  }
}

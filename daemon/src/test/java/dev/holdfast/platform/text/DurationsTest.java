package dev.holdfast.platform.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.fuzz.DurationFuzzer;
import dev.holdfast.platform.config.Values;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class DurationsTest {
  private static final Map<String, ChronoUnit> UNITS =
      Map.of(
          "ms",
          ChronoUnit.MILLIS,
          "s",
          ChronoUnit.SECONDS,
          "m",
          ChronoUnit.MINUTES,
          "h",
          ChronoUnit.HOURS,
          "d",
          ChronoUnit.DAYS);

  @Property(seed = "1", tries = 200)
  void aNumberAndItsUnitReadInAnyCaseAndSpacing(@ForAll @IntRange(max = 1_000_000) int count) {
    UNITS.forEach(
        (name, unit) -> {
          Duration whole = Duration.of(count, unit);
          assertThat(Units.parseDuration(count + name)).isEqualTo(whole);
          assertThat(Units.parseDuration(" " + count + ".5 " + name.toUpperCase(Locale.ROOT)))
              .isEqualTo(whole.plusMillis(unit.getDuration().toMillis() / 2));
        });
  }

  @Property(seed = "2", tries = 500)
  void daysNeverBuyLessThanWasAskedNorASecondMore(
      @ForAll @LongRange(min = 1, max = 999_999_999_999L) long millionths) {
    String days = BigDecimal.valueOf(millionths, 6).toPlainString();
    long seconds = Math.ceilDiv(millionths * 86_400, 1_000_000);

    assertThat(Units.parseDaysToSeconds(days)).isEqualTo(seconds);
    assertThat(Units.parseDaysToSeconds(days.replaceFirst("^0", ""))).isEqualTo(seconds);
  }

  @Property(seed = "3", tries = 200)
  void retryAfterIsSecondsOrADate(@ForAll @IntRange(max = 999_999_999) int seconds) {
    Instant now = Instant.parse("2030-01-01T00:00:00Z");
    String date =
        DateTimeFormatter.RFC_1123_DATE_TIME.format(
            now.plusSeconds(seconds).atZone(ZoneOffset.UTC));

    assertThat(DurationFuzzer.retryAfter("" + seconds, now)).contains(Duration.ofSeconds(seconds));
    assertThat(DurationFuzzer.retryAfter(date, now)).contains(Duration.ofSeconds(seconds));
    assertThat(DurationFuzzer.retryAfter("-" + seconds, now)).isEmpty();
  }

  @Property(seed = "4", tries = 2_000)
  void nearMissesAreReadOrRefusedWithAFix(
      @ForAll @Chars({'0', '1', '9', '.', ' ', '-', 'e', 'm', 's', 'd'}) @StringLength(max = 8)
          String text) {
    DurationFuzzer.fuzzerTestOneInput(text.getBytes(UTF_8));
  }

  @Test
  void whatIsNoLengthOfTimeIsRefused() {
    for (String days : List.of("", "0", "0.0", ".", "1.", "1000000", "-1", "1e3", "30d")) {
      assertThatThrownBy(() -> Units.parseDaysToSeconds(days))
          .as(days)
          .hasMessageContaining("above 0");
    }
    for (String time : List.of("", "30", "-1s", "1w", "1h 30m", "99999999999999999999d")) {
      assertThatThrownBy(() -> Units.parseDuration(time))
          .as(time)
          .hasMessageContaining("with its unit");
    }
  }

  @Test
  void boundsAreInclusiveAndNamedInTheRefusal() {
    var week = Values.durationBetween(Duration.ofSeconds(1), Duration.ofDays(7));

    assertThat(Stream.of("1000ms", "168h").map(week))
        .containsExactly(Duration.ofSeconds(1), Duration.ofDays(7));
    for (String outside : List.of("999ms", "604800001ms")) {
      assertThatThrownBy(() -> week.apply(outside)).hasMessage("write from 1s to 7d");
    }
    assertThatThrownBy(() -> Values.durationOfAtLeast(Duration.ZERO).apply("36501d"))
        .hasMessage("write from 0ms to 36500d");
  }
}

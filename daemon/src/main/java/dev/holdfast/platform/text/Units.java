package dev.holdfast.platform.text;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sizes and durations as people write them. Parsers throw {@link IllegalArgumentException}. */
public final class Units {
  private static final Pattern QUANTITY = Pattern.compile("(\\d{1,20}(?:\\.\\d{1,20})?) *([a-z]*)");
  private static final Pattern DAYS = Pattern.compile("(?=.*[1-9])\\d{0,6}(\\.\\d{1,20})?");
  private static final List<String> BINARY = List.of("B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB");
  private static final Map<String, Long> BYTES =
      Map.ofEntries(
          Map.entry("", 1L),
          Map.entry("b", 1L),
          Map.entry("kb", 1_000L),
          Map.entry("mb", 1_000_000L),
          Map.entry("gb", 1_000_000_000L),
          Map.entry("tb", 1_000_000_000_000L),
          Map.entry("kib", 1L << 10),
          Map.entry("mib", 1L << 20),
          Map.entry("gib", 1L << 30),
          Map.entry("tib", 1L << 40));
  private static final Map<String, Long> MILLIS =
      Map.of("ms", 1L, "s", 1_000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);

  private Units() {}

  public static long parseBytes(String text) {
    return parse(text, BYTES, "write a size such as 4096, 512KiB, 20MB or 100GiB");
  }

  public static Duration parseDuration(String text) {
    return Duration.ofMillis(
        parse(text, MILLIS, "write a duration with its unit, such as 500ms, 30s, 10m, 12h or 7d"));
  }

  /** A term in days, as seconds. Rounded up, so that a quote never buys less than was asked. */
  public static long parseDaysToSeconds(String days) {
    if (!DAYS.matcher(days).matches()) {
      throw new IllegalArgumentException(
          "write a number above 0 and below a million, such as 30 or 0.5");
    }
    return new BigDecimal(days)
        .multiply(BigDecimal.valueOf(86_400))
        .setScale(0, RoundingMode.CEILING)
        .longValueExact();
  }

  /** Reads a number followed by one of {@code units}, which map lower-case names to multipliers. */
  public static long parse(String text, Map<String, Long> units, String fix) {
    Matcher quantity = QUANTITY.matcher(text.strip().toLowerCase(Locale.ROOT));
    Long unit = quantity.matches() ? units.get(quantity.group(2)) : null;
    if (unit == null) {
      throw new IllegalArgumentException(fix);
    }
    BigInteger value =
        new BigDecimal(quantity.group(1)).multiply(BigDecimal.valueOf(unit)).toBigInteger();
    if (value.bitLength() > 62) {
      throw new IllegalArgumentException("that is too large; " + fix);
    }
    return value.longValue();
  }

  public static String bytes(long count) {
    if (count < 1024) {
      return count + " B";
    }
    int power = (63 - Long.numberOfLeadingZeros(count)) / 10;
    return String.format(Locale.ROOT, "%.1f %s", count / Math.pow(1024, power), BINARY.get(power))
        .replace(".0 ", " ");
  }

  /** The two largest units, such as {@code 3d 4h}. */
  public static String duration(Duration time) {
    if (time.toDays() > 0) {
      return pair(time.toDays() + "d", time.toHoursPart(), "h");
    }
    if (time.toHours() > 0) {
      return pair(time.toHours() + "h", time.toMinutesPart(), "m");
    }
    if (time.toMinutes() > 0) {
      return pair(time.toMinutes() + "m", time.toSecondsPart(), "s");
    }
    return time.toSeconds() > 0 ? time.toSeconds() + "s" : time.toMillis() + "ms";
  }

  private static String pair(String large, int small, String unit) {
    return small == 0 ? large : large + " " + small + unit;
  }
}

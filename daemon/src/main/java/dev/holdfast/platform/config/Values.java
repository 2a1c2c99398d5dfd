package dev.holdfast.platform.config;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.platform.text.Units;
import java.math.BigDecimal;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parsers for common settings. Each throws {@link IllegalArgumentException} saying the fix. */
public final class Values {
  private Values() {}

  public static Function<String, Long> longBetween(long least, long most) {
    return text -> {
      if (text.matches("-?\\d{1,18}")
          && Long.parseLong(text) >= least
          && Long.parseLong(text) <= most) {
        return Long.parseLong(text);
      }
      throw new IllegalArgumentException(
          most == Long.MAX_VALUE
              ? "write a whole number of at least " + least
              : "write a whole number from " + least + " to " + most);
    };
  }

  public static Function<String, Integer> intBetween(int least, int most) {
    return longBetween(least, most).andThen(Long::intValue);
  }

  public static Function<String, Duration> durationBetween(Duration least, Duration most) {
    return duration(least, value -> value.compareTo(most) > 0, Units.duration(most));
  }

  public static Function<String, Duration> durationOfAtLeast(Duration least) {
    return duration(least, value -> value.toDays() > 36_500, "36500d");
  }

  private static Function<String, Duration> duration(
      Duration least, Predicate<Duration> tooLong, String most) {
    return text -> {
      Duration value = Units.parseDuration(text);
      if (value.compareTo(least) < 0 || tooLong.test(value)) {
        throw new IllegalArgumentException("write from " + Units.duration(least) + " to " + most);
      }
      return value;
    };
  }

  public static BigDecimal decimal(String text) {
    if (!text.matches("\\d{1,18}(\\.\\d{1,18})?")) {
      throw new IllegalArgumentException("write a number such as 7 or 0.25");
    }
    return new BigDecimal(text);
  }

  public static boolean flag(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw new IllegalArgumentException("write true or false");
    };
  }

  /** A secret that goes into a header. An HTTP client would quote a bad one in its error. */
  public static Secret header(String text) {
    if (!text.matches("[ -~]+")) {
      throw new IllegalArgumentException("write it on one line, in ASCII");
    }
    return new Secret(text);
  }

  /** An HTTP URL without its trailing slash. */
  public static URI url(String text) {
    try {
      var url = new URI(text.replaceAll("/+$", ""));
      if (url.getHost() != null && url.getPort() <= 65_535 && text.matches("(?i)https?://.*")) {
        return url;
      }
    } catch (URISyntaxException e) {
      // Its message repeats the URL, which may hold a key.
    }
    throw new IllegalArgumentException(
        "write a URL such as http://127.0.0.1:5001 or https://example.org");
  }

  public static InetSocketAddress listenAddress(String text) {
    Matcher parts = Pattern.compile("(?:\\[?([^\\[\\]/]+?)]?:)?(\\d{1,5})").matcher(text);
    if (!parts.matches() || Integer.parseInt(parts.group(2)) > 65_535) {
      throw new IllegalArgumentException("write an address and port such as 127.0.0.1:8787");
    }
    return InetSocketAddress.createUnresolved(
        requireNonNullElse(parts.group(1), "127.0.0.1"), Integer.parseInt(parts.group(2)));
  }
}

package dev.holdfast.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.http.RetryAfter;
import dev.holdfast.platform.text.Units;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;
import okhttp3.Headers;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.Response;

/** Any text is refused as a length of time with a fix, or gives one that reads back the same. */
public final class DurationFuzzer {
  private DurationFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    String text = new String(input, UTF_8);
    unlessRefused(() -> Units.parseDuration(text))
        .ifPresent(
            time -> {
              assertThat(time.isNegative()).isFalse();
              assertThat(Units.parseDuration(time.toMillis() + "ms")).isEqualTo(time);
            });
    unlessRefused(() -> Units.parseDaysToSeconds(text))
        .ifPresent(
            seconds -> {
              Duration exact = Units.parseDuration((text.startsWith(".") ? "0" : "") + text + "d");
              assertThat(seconds).isPositive().isBetween(exact.toSeconds(), exact.toSeconds() + 1);
            });
    retryAfter(text, Instant.EPOCH)
        .ifPresent(wait -> assertThat(Duration.ofMillis(wait.toMillis())).isEqualTo(wait));
  }

  public static Optional<Duration> retryAfter(String header, Instant received) {
    return RetryAfter.of(
        new Response.Builder()
            .request(new Request.Builder().url("http://localhost/").build())
            .protocol(Protocol.HTTP_1_1)
            .code(429)
            .message("")
            .headers(new Headers.Builder().addUnsafeNonAscii("Retry-After", header).build())
            .receivedResponseAtMillis(received.toEpochMilli())
            .build());
  }

  private static <T> Optional<T> unlessRefused(Supplier<T> parser) {
    try {
      return Optional.of(parser.get());
    } catch (IllegalArgumentException refusal) {
      assertThat(refusal).hasMessageContaining("write a");
      return Optional.empty();
    }
  }
}

package dev.holdfast.platform.http;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import okhttp3.Response;

/** How long a server asks us to stay away. The caller bounds it, since the server may be anyone. */
public final class RetryAfter {
  private RetryAfter() {}

  /** Reads seconds or a date. Empty if the header is absent or is neither. */
  public static Optional<Duration> of(Response response) {
    String value = String.valueOf(response.header("Retry-After"));
    if (value.matches("\\d{1,9}")) {
      return Optional.of(Duration.ofSeconds(Long.parseLong(value)));
    }
    return Optional.ofNullable(response.headers().getInstant("Retry-After"))
        .map(
            date ->
                Duration.between(Instant.ofEpochMilli(response.receivedResponseAtMillis()), date));
  }
}

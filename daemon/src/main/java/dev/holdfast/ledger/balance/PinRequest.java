package dev.holdfast.ledger.balance;

import dev.holdfast.ledger.policy.Reason;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A pin and where it stands.
 *
 * @param reason why it is not pinned
 * @param coveredUntil the end of what this request has paid for
 */
public record PinRequest(
    UUID id,
    Instant created,
    Pin pin,
    Status status,
    @Nullable Reason reason,
    @Nullable Long size,
    @Nullable Instant coveredUntil) {

  public enum Status {
    QUEUED,
    PINNING,
    PINNED,
    FAILED;

    public static Status parse(String text) {
      return Stream.of(values())
          .filter(status -> status.name().equalsIgnoreCase(text))
          .findAny()
          .orElseThrow(() -> new IllegalArgumentException("use " + Arrays.toString(values())));
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}

package dev.holdfast.ledger.content;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.holdfast.ledger.policy.Reason;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;

/** Where content stands. Every state but {@link #PINNED} comes with a {@link Reason}. */
public enum State {
  STAGED,
  CONFIRMING,
  FETCHING,
  PINNED,
  FAILED,
  EXPIRED,
  BLOCKED;

  @JsonCreator
  public static State parse(String text) {
    return Stream.of(values())
        .filter(state -> state.name().equalsIgnoreCase(text.strip()))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("use one of " + Arrays.toString(values())));
  }

  @JsonValue
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

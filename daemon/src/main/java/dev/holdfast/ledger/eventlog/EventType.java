package dev.holdfast.ledger.eventlog;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;

/** What an event is about. */
public enum EventType {
  PINNED,
  FAILED,
  EXPIRING,
  EXPIRED,
  REFUNDED,
  CERTIFICATE;

  public static EventType parse(String text) {
    return Stream.of(values())
        .filter(type -> type.name().equalsIgnoreCase(text.strip()))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("use any of " + Arrays.toString(values())));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

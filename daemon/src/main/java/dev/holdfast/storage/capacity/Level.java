package dev.holdfast.storage.capacity;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** The room for new content, from most to least. */
public enum Level {
  OK,
  LOW,
  FULL;

  @JsonValue
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

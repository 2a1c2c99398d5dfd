package dev.holdfast.serve.signin;

import java.util.Optional;
import java.util.UUID;

/** The ids that the API hands out. */
public final class Ids {
  private Ids() {}

  /** Empty for text that cannot be one. */
  public static Optional<UUID> parse(String text) {
    return Optional.of(text.strip())
        .filter(id -> id.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}"))
        .map(UUID::fromString);
  }
}

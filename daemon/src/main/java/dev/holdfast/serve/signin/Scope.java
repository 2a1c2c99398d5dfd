package dev.holdfast.serve.signin;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a token may do. */
public enum Scope {
  PINS_READ,
  /** Adds, replaces and deletes pins, and so spends the balance. */
  PINS_WRITE,
  ACCOUNT_READ,
  /** Lists and revokes the wallet's other tokens. */
  TOKENS,
  /** Issues certificates in the operator's name and at the operator's cost. */
  ISSUER;

  /** What a sign-in that names no scope gets. */
  static Set<Scope> usual() {
    return EnumSet.complementOf(EnumSet.of(ISSUER));
  }

  /** What a program that pins needs. */
  public static Set<Scope> forClients() {
    return EnumSet.of(PINS_READ, PINS_WRITE, ACCOUNT_READ);
  }

  public static Set<Scope> parse(Collection<String> names) {
    return names.stream()
        .map(Scope::named)
        .collect(Collectors.toCollection(() -> EnumSet.noneOf(Scope.class)));
  }

  private static Scope named(String name) {
    return Stream.of(values())
        .filter(scope -> scope.toString().equalsIgnoreCase(name.strip()))
        .findAny()
        .orElseThrow(
            () -> new IllegalArgumentException("use the scopes " + Arrays.toString(values())));
  }

  @JsonValue
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', ':');
  }
}

package dev.holdfast.platform.db;

import dev.holdfast.platform.config.Secret;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import java.util.Optional;
import java.util.function.Function;

/** Where PostgreSQL is. With no URL the daemon runs an embedded server in its data directory. */
public record DatabaseSettings(
    Optional<Secret> url, Optional<String> user, Optional<Secret> password, int poolSize) {

  public static DatabaseSettings read(Section section) {
    return new DatabaseSettings(
        section.secret("url", DatabaseSettings::jdbcUrl),
        section.optional("user", Function.identity()),
        section.secret("password", Secret::new),
        section.optional("pool_size", Values.intBetween(2, 500)).orElse(10));
  }

  public static DatabaseSettings of(String jdbcUrl) {
    return new DatabaseSettings(
        Optional.of(jdbcUrl(jdbcUrl)), Optional.empty(), Optional.empty(), 10);
  }

  private static Secret jdbcUrl(String text) {
    if (!text.matches("jdbc:postgresql://[^/@?]+/[^/?]*(\\?.*)?")) {
      throw new IllegalArgumentException(
          "write jdbc:postgresql://HOST:PORT/DATABASE, with user and password under their own keys");
    }
    return new Secret(text);
  }
}

package dev.holdfast.platform.http;

import dev.holdfast.platform.cid.InvalidCidException;
import dev.holdfast.platform.runtime.Outage;
import io.javalin.http.Context;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads query parameters, answering 400 with the parameter's name when one is bad. */
public final class Query {
  private static final int LONGEST = 4096;

  private final Context request;

  public Query(Context request) {
    this.request = request;
  }

  /** The parser throws {@link IllegalArgumentException} with the fix. An empty value is none. */
  public <T> Optional<T> optional(String name, Function<String, T> parser) {
    String text = request.queryParam(name);
    if (text == null || text.isBlank()) {
      return Optional.empty();
    }
    try {
      if (text.length() > LONGEST || text.indexOf('\0') >= 0) {
        throw new IllegalArgumentException("it is too long or holds a NUL");
      }
      return Optional.of(parser.apply(text.strip()));
    } catch (InvalidCidException e) {
      throw e;
    } catch (IllegalArgumentException e) {
      throw invalid(name, Outage.describe(e));
    }
  }

  public Optional<String> text(String name) {
    return optional(name, Function.identity());
  }

  public Optional<String> oneOf(String name, String... choices) {
    return optional(
        name,
        text ->
            Stream.of(choices)
                .filter(text::equalsIgnoreCase)
                .findAny()
                .orElseThrow(
                    () ->
                        new IllegalArgumentException("use one of " + String.join(", ", choices))));
  }

  public Optional<Instant> time(String name) {
    return optional(
        name,
        text -> {
          try {
            // An unescaped + arrives as a space.
            return OffsetDateTime.parse(text.matches("\\d{4}-.*") ? text.replace(' ', '+') : "")
                .toInstant();
          } catch (DateTimeException e) {
            throw new IllegalArgumentException("write a time such as 2027-01-31T12:00:00Z", e);
          }
        });
  }

  /** For a value that the caller has taken from the request itself, such as a header's. */
  public static <T> T parsed(String name, String value, Function<String, T> parser) {
    try {
      return parser.apply(value);
    } catch (IllegalArgumentException e) {
      throw invalid(name, Outage.describe(e));
    }
  }

  public static HttpError invalid(String name, String fix) {
    return new HttpError(400, "INVALID_PARAMETER", name + ": " + fix + ".");
  }
}

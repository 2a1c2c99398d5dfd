package dev.holdfast.app.cli;

import dev.holdfast.platform.text.Units;
import java.time.Duration;
import java.util.function.Function;

/** Reads an option's text. Unlike a converter of picocli's, a bad value gives no page of usage. */
final class Options {
  private Options() {}

  /** The parser throws {@link IllegalArgumentException} with the fix, and this adds the name. */
  static <T> T read(String option, String text, Function<String, T> parser) {
    try {
      return parser.apply(text.strip());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(option + ": " + e.getMessage(), e);
    }
  }

  static Duration duration(String option, String text) {
    return read(option, text, Units::parseDuration);
  }
}

package dev.holdfast.platform.text;

/** Makes a stranger's text safe for a database column, a log line or a terminal. */
public final class Printable {
  private Printable() {}

  /** Escapes control and formatting characters, and cuts the text after {@code limit} of them. */
  public static String of(String text, int limit) {
    var out = new StringBuilder();
    text.codePoints().limit(limit).forEach(point -> append(out, point));
    return text.codePointCount(0, text.length()) > limit ? out + "…" : out.toString();
  }

  private static void append(StringBuilder out, int point) {
    switch (Character.getType(point)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.SURROGATE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          out.append("\\u%04x".formatted(point));
      default -> out.appendCodePoint(point);
    }
  }
}

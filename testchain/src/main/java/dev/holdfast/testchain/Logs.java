package dev.holdfast.testchain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The end of a log file, for progress and failure messages. */
final class Logs {
  private static final int MAX_BYTES = 12_000;
  private static final int MAX_LINES = 40;

  private Logs() {}

  static String last(Path log) {
    return tail(log).lines().skip(1).reduce("working", (_, later) -> later);
  }

  static String tail(Path log) {
    try (var in = Files.newInputStream(log)) {
      in.skipNBytes(Math.max(0, Files.size(log) - MAX_BYTES));
      var lines = new String(in.readNBytes(MAX_BYTES), UTF_8).lines().toList();
      var last = lines.subList(Math.max(0, lines.size() - MAX_LINES), lines.size());
      return "--- end of " + log + "\n" + String.join("\n", last);
    } catch (IOException e) {
      return "--- cannot read " + log + ": " + e;
    }
  }
}

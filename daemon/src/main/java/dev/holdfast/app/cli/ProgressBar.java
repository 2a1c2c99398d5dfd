package dev.holdfast.app.cli;

import dev.holdfast.platform.text.Units;

/** A bar on standard error: redrawn in place on a terminal, and a line for each fifth in a log. */
final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 30;

  private final long total;
  private final boolean terminal;
  private long done;
  private long shown = -1;

  @SuppressWarnings("SystemConsoleNull") // It is null again without a terminal, since JDK 25.
  ProgressBar(long total) {
    this.total = total;
    this.terminal = System.console() != null;
  }

  void advance(long bytes) {
    done = Math.min(total, done + bytes);
    int percent = total == 0 ? 100 : (int) (done * 100 / total);
    long step = terminal ? percent : percent / 20;
    if (step != shown) {
      shown = step;
      int filled = percent * WIDTH / 100;
      System.err.printf(
          terminal ? "\r%s" : "%s%n",
          "Uploading [%s%s] %3d%% of %s"
              .formatted(
                  "#".repeat(filled), " ".repeat(WIDTH - filled), percent, Units.bytes(total)));
    }
  }

  @Override
  public void close() {
    if (terminal && shown >= 0) {
      System.err.println();
    }
  }
}

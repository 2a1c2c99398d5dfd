package dev.holdfast.testchain;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** The children of a JVM that was killed a moment ago, whose guards are still stopping them. */
final class Leftovers {
  private static final int DEEPEST_PART = 3;

  private Leftovers() {}

  /** Waits for them to give up their ports and locks. */
  static void awaitExit(Path directory) {
    Await.until(
        "the processes of an earlier run to exit",
        Duration.ofSeconds(30),
        () -> find(directory),
        List::isEmpty,
        () -> "Stop the processes that these files name.");
  }

  private static List<Path> find(Path directory) {
    try (var files = Files.walk(directory, DEEPEST_PART)) {
      return files.filter(file -> file.endsWith("pid") && isRunning(file)).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A process that is younger than the file has only inherited the id. A zombie has no command. */
  private static boolean isRunning(Path pidFile) {
    try {
      Instant written = Files.getLastModifiedTime(pidFile).toInstant().plusSeconds(2);
      String pid = Files.readString(pidFile).strip();
      return pid.matches("\\d+")
          && ProcessHandle.of(Long.parseLong(pid))
              .map(ProcessHandle::info)
              .filter(info -> info.command().isPresent())
              .flatMap(ProcessHandle.Info::startInstant)
              .filter(written::isAfter)
              .isPresent();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

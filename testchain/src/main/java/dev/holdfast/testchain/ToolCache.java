package dev.holdfast.testchain;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;

/**
 * Installs each tool once. A tool's directory appears by a rename, so it is complete if it exists,
 * and a lock makes other threads and processes wait for the one that installs.
 */
final class ToolCache {
  /** File locks belong to a process, so its threads must first agree among themselves. */
  private static final Map<Path, Object> monitors = new ConcurrentHashMap<>();

  private static final int PROGRESS_SECONDS = 15;

  interface Recipe {
    /** Puts the tool into {@code output}. Both directories are empty; {@code work} is discarded. */
    void install(Path work, Path output, Path log) throws IOException;
  }

  private final Path root;

  ToolCache(Path root) {
    this.root = Directories.create(root);
  }

  /**
   * The directory of the tool called {@code key}, which must change whenever its contents would.
   */
  Path get(String key, Recipe recipe) {
    Path home = root.resolve(key);
    if (Files.isDirectory(home)) {
      return home;
    }
    synchronized (monitors.computeIfAbsent(home, _ -> new Object())) {
      try (var lock = FileChannel.open(root.resolve(key + ".lock"), CREATE, WRITE)) {
        if (lock.tryLock() == null) {
          System.err.println("Waiting for another process to install " + key);
          lock.lock();
        }
        if (!Files.isDirectory(home)) {
          install(key, recipe);
        }
        return home;
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot install " + key + " into " + root, e);
      }
    }
  }

  private void install(String key, Recipe recipe) throws IOException {
    Path staging = root.resolve(key + ".partial");
    Directories.delete(staging);
    Path output = Directories.create(staging.resolve("output"));
    Path log = Files.writeString(staging.resolve("install.log"), "");
    long started = System.nanoTime();
    System.err.println("Installing " + key + " into " + root + " (once)");
    try (var timer = Executors.newSingleThreadScheduledExecutor()) {
      Runnable report =
          () -> System.err.printf("  %s, %d s: %s%n", key, secondsSince(started), Logs.last(log));
      var _ = timer.scheduleAtFixedRate(report, PROGRESS_SECONDS, PROGRESS_SECONDS, SECONDS);
      recipe.install(Directories.create(staging.resolve("work")), output, log);
    }
    Files.move(output, root.resolve(key), ATOMIC_MOVE);
    Directories.delete(staging);
    System.err.printf("Installed %s in %d s%n", key, secondsSince(started));
  }

  private static long secondsSince(long nanos) {
    return Duration.ofNanos(System.nanoTime() - nanos).toSeconds();
  }
}

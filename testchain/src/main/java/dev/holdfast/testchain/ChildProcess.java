package dev.holdfast.testchain;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A process that cannot outlive this JVM.
 *
 * <p>Shutdown hooks do not run on SIGKILL, so each child has a guard: a shell that reads from a
 * pipe of which only this JVM holds the other end. End of file means that the JVM is gone, and the
 * guard stops the child.
 */
public final class ChildProcess {
  private static final int STOP_SECONDS = 15;
  private static final String GUARD =
      """
      trap '' INT TERM HUP
      read -r nothing
      kill -s "$2" "$1"
      left=$3
      while kill -0 "$1"; do
        [ $((left -= 1)) -ge 0 ] || { kill -s KILL "$1"; exit; }
        sleep 1
      done
      """;

  /** In a session of its own a child misses Ctrl-C, and so is stopped once, in its turn. */
  private static final List<String> OWN_SESSION =
      isOnPath("setsid") ? List.of("setsid") : List.of();

  private final Process process;
  private final Process guard;
  private final String stopSignal;
  private volatile boolean endExpected;

  private ChildProcess(Command command, Path log) throws IOException {
    stopSignal = command.stopSignal();
    process = command.builder(OWN_SESSION, log).start();
    var line = new ArrayList<>(OWN_SESSION);
    line.addAll(List.of("sh", "-c", GUARD, "guard", "" + pid(), stopSignal, "" + STOP_SECONDS));
    guard = silent(line).start();
  }

  /** Starts a server. If it ends unasked, standard error says so and names the log. */
  public static ChildProcess start(String name, Command command, Path log) throws IOException {
    var child = new ChildProcess(command, log);
    Thread.startVirtualThread(
        () -> {
          int status = child.awaitExit();
          if (!child.endExpected) {
            System.err.printf("%s has stopped (status %d). Its log is %s%n", name, status, log);
          }
        });
    return child;
  }

  static int runToEnd(Command command, Path log) throws IOException {
    return new ChildProcess(command, log).awaitExit();
  }

  static boolean isOnPath(String program) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .anyMatch(directory -> Files.isExecutable(Path.of(directory, program)));
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Asks the process to shut down, and kills it if it takes too long. */
  public void stop() {
    endExpected = true;
    try {
      if (isAlive()) {
        silent(List.of("sh", "-c", "kill -s " + stopSignal + " " + pid())).start().waitFor();
      }
      process.waitFor(STOP_SECONDS, SECONDS);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      kill();
    }
  }

  /** Sends SIGKILL to the process and all that it started. */
  public void kill() {
    endExpected = true;
    if (isAlive()) {
      var descendants = process.descendants().toList();
      process.destroyForcibly();
      descendants.forEach(ProcessHandle::destroyForcibly);
    }
    awaitExit();
  }

  /** Waits for the process to end, and returns its exit status. */
  public int awaitExit() {
    int status = process.onExit().join().exitValue();
    guard.toHandle().destroyForcibly();
    guard.onExit().join();
    return status;
  }

  private static ProcessBuilder silent(List<String> line) {
    return new ProcessBuilder(line).redirectErrorStream(true).redirectOutput(Redirect.DISCARD);
  }
}

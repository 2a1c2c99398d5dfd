package dev.holdfast.testchain;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A part that is one child process. Subclasses say how to run it and how to tell it is ready. */
public abstract class ProcessPart implements Part {
  private static final Duration START_TIMEOUT = Duration.ofMinutes(2);

  private final String name;
  private final Path directory;
  private volatile @Nullable ChildProcess child;

  protected ProcessPart(String name, Path directory) {
    this.name = name;
    this.directory = Directories.create(directory);
  }

  /** Prepares the directory, if need be, and returns what to run. Called before every start. */
  protected abstract Command command() throws IOException;

  /** Polled after a launch. An exception means "not yet", and is shown if the wait times out. */
  protected abstract boolean isReady();

  /** Runs after every start, once the process is ready. */
  protected void afterStart() {}

  @Override
  public final void start() {
    if (!isRunning()) {
      launch();
      awaitReady();
      afterStart();
    }
  }

  /** Starts the process without waiting for it. */
  protected final synchronized void launch() {
    QuickRun.refuse(name);
    if (!isRunning()) {
      try {
        var started = ChildProcess.start(name, command(), log());
        child = started;
        Files.writeString(directory.resolve("pid"), started.pid() + "\n");
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot start " + name, e);
      }
    }
  }

  public final void awaitReady() {
    Await.until(
        name + " to be ready",
        START_TIMEOUT,
        () -> isRunning() && isReady(),
        ready -> ready || !isRunning(),
        this::logTail);
    if (!isRunning()) {
      throw new IllegalStateException(name + " exited before it was ready.\n" + logTail());
    }
  }

  @Override
  public void stop() {
    child().ifPresent(ChildProcess::stop);
  }

  @Override
  public void kill() {
    child().ifPresent(ChildProcess::kill);
  }

  /** Sends a signal such as STOP, CONT or TERM, and waits for nothing. */
  public final void signal(String which) {
    Command.of("sh", "-c", "kill -s " + which + " " + child().orElseThrow().pid()).run(log());
  }

  public final boolean isRunning() {
    return child().filter(ChildProcess::isAlive).isPresent();
  }

  /** The latest process, which may have ended. */
  public final Optional<ChildProcess> child() {
    return Optional.ofNullable(child);
  }

  public final Path directory() {
    return directory;
  }

  /** Standard output and error of every run so far. */
  public final Path log() {
    return directory.resolve(name + ".log");
  }

  public final String logTail() {
    return Logs.tail(log());
  }
}

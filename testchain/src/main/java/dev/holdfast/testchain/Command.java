package dev.holdfast.testchain;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A program to run, either to completion or as a {@link ChildProcess}. */
public final class Command {
  private final List<String> words = new ArrayList<>();
  private final Map<String, String> environment = new HashMap<>();
  private Path directory = Path.of("").toAbsolutePath();
  private String stopSignal = "TERM";

  private Command() {}

  /** Each word is taken as its {@code toString()}, so paths and ports go in as they are. */
  public static Command of(Object... words) {
    return new Command().with(words);
  }

  public Command with(Object... more) {
    return withAll(Arrays.asList(more));
  }

  public Command withAll(List<?> more) {
    more.forEach(word -> words.add(word.toString()));
    return this;
  }

  public Command env(String name, Object value) {
    environment.put(name, value.toString());
    return this;
  }

  public Command in(Path workingDirectory) {
    directory = workingDirectory;
    return this;
  }

  /** Names the signal that asks this program to shut down, where that is not TERM. */
  public Command stoppedBy(String signal) {
    stopSignal = signal;
    return this;
  }

  /** Runs to completion, appending the output to {@code log}. Fails unless the status is 0. */
  public void run(Path log) {
    try {
      int status = ChildProcess.runToEnd(this, log);
      if (status != 0) {
        throw new IllegalStateException(
            "`%s` failed with status %d.%n%s".formatted(this, status, Logs.tail(log)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot run `" + this + "`", e);
    }
  }

  String stopSignal() {
    return stopSignal;
  }

  ProcessBuilder builder(List<String> prefix, Path log) {
    var line = new ArrayList<>(prefix);
    line.addAll(words);
    var builder = new ProcessBuilder(line).directory(directory.toFile());
    // A developer's own HOLDFAST_*, CLUSTER_* or PG* settings must not redirect a part.
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.matches("(HOLDFAST_|CLUSTER_|IPFS_|ANVIL_|VGW_|PG).*"));
    builder.environment().putAll(environment);
    return builder.redirectErrorStream(true).redirectOutput(Redirect.appendTo(log.toFile()));
  }

  @Override
  public String toString() {
    return String.join(" ", words);
  }
}

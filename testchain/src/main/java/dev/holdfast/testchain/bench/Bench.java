package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Stack;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one benchmark works with: a stack of its own, and the sizes that were asked for. */
final class Bench implements AutoCloseable {

  /**
   * @param divisor what every size and duration is divided by
   * @param recordings where each daemon leaves a flight recording
   */
  record Options(int rounds, int divisor, @Nullable Path recordings, List<String> jvmOptions) {}

  private final String name;
  private final Options options;
  private final Stack stack;

  Bench(String name, Options options) {
    this.name = name;
    this.options = options;
    Path jar = Directories.checkout().resolve("daemon/target/holdfast.jar");
    this.stack = Stack.in(Directories.scratch("bench-" + name), Daemon.Code.jar(jar));
  }

  void start() {
    stack.startParts();
    stack.postgres().flushCommits();
    stack.solana().stop();
    if (options.recordings() != null) {
      try (var sql = new Sql(stack.database())) {
        sql.run("LOAD 'auto_explain'");
        Stream.of(
                "session_preload_libraries = auto_explain",
                "auto_explain.log_min_duration = 20",
                "auto_explain.log_parameter_max_length = 0")
            .forEach(setting -> sql.run("ALTER SYSTEM SET " + setting));
        sql.run("SELECT pg_reload_conf()");
      }
    }
  }

  Stack stack() {
    return stack;
  }

  int rounds() {
    return options.rounds();
  }

  int scaled(int full) {
    return Math.max(1, full / options.divisor());
  }

  /** A daemon, not yet started, on the stack's registry with the default policy and audits. */
  Daemon daemon(String database) {
    Daemon daemon = stack.newDaemon().jvmOptions(options.jvmOptions().toArray(String[]::new));

    daemon
        .config()
        .database(database)
        .remove("chains.solana")
        .remove("policy")
        .remove("audit")
        .remove("chains.anvil.poll_interval")
        .set("chains.anvil.websocket", stack.anvil().url().replace("http", "ws"));
    Path recordings = options.recordings();
    if (recordings != null) {
      Path file =
          Directories.create(recordings)
              .resolve(name + "-" + daemon.directory().getFileName() + ".jfr");
      daemon.jvmOptions("-XX:StartFlightRecording=settings=profile,filename=" + file);
    }
    return daemon;
  }

  Daemon startDaemon() {
    Daemon daemon = daemon(stack.database());
    daemon.start();
    return daemon;
  }

  /** Takes turns among the contenders, each round beginning with another. One list for each. */
  <T> List<List<T>> interleave(int rounds, List<Supplier<T>> contenders) {
    List<List<T>> samples = contenders.stream().<List<T>>map(_ -> new ArrayList<>()).toList();
    for (int round = 0; round < rounds; round++) {
      for (int turn = 0; turn < contenders.size(); turn++) {
        int next = (round + turn) % contenders.size();
        samples.get(next).add(contenders.get(next).get());
      }
    }
    return samples;
  }

  /** A figure from wrong answers is worth nothing, so a wrong one ends the benchmark. */
  static void verify(boolean right, Object otherwise) {
    if (!right) {
      throw new IllegalStateException("a wrong answer: " + otherwise);
    }
  }

  @Override
  public void close() {
    stack.close();
    Directories.deleteState(stack.directory());
  }
}

package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Daemon;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What a running daemon holds, read from outside it. */
record Footprint(double heapMib, long threads, long sockets, long files) {
  /** Collects garbage first, so that the heap figure is what is alive. */
  static Footprint of(Daemon daemon) {
    long pid = daemon.child().orElseThrow().pid();
    try (Stream<Path> open = Files.list(Path.of("/proc/" + pid + "/fd"))) {
      List<String> handles = open.flatMap(Footprint::target).toList();
      long sockets = handles.stream().filter(handle -> handle.startsWith("socket:")).count();
      return new Footprint(
          heapMib(daemon, pid), status(daemon, "Threads"), sockets, handles.size() - sockets);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static double residentMib(Daemon daemon) {
    return status(daemon, "VmRSS") / 1024.0;
  }

  private static Stream<String> target(Path handle) {
    try {
      return Stream.of(Files.readSymbolicLink(handle).toString());
    } catch (IOException closedMeanwhile) {
      return Stream.empty();
    }
  }

  private static double heapMib(Daemon daemon, long pid) throws IOException {
    Path output = Files.createTempFile(daemon.directory(), "heap", ".out");
    Command.of(Path.of(System.getProperty("java.home"), "bin", "jcmd"), pid, "GC.class_histogram")
        .run(output);
    String[] total = Files.readAllLines(output).getLast().split("\\s+", -1);
    Files.delete(output);
    return Long.parseLong(total[total.length - 1]) / (double) (1 << 20);
  }

  private static long status(Daemon daemon, String field) {
    try {
      return Files.readAllLines(Path.of("/proc/" + daemon.child().orElseThrow().pid() + "/status"))
          .stream()
          .filter(line -> line.startsWith(field + ":"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

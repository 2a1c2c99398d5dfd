package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/** Load from wrk, with a client beside it that checks answers from the same server meanwhile. */
final class Wrk {
  private static final int CONNECTIONS = 64;

  /** Reading each reply in Lua would make wrk the slowest part, so it only counts. */
  private static final String REPORT =
      """
      function done(summary, latency)
        local e = summary.errors
        io.write(string.format('{"requests":%d,"bytes":%d,"micros":%d,"refused":%d,"broken":%d,"p99Micros":%d}\\n',
          summary.requests, summary.bytes, summary.duration, e.status,
          e.connect + e.read + e.write + e.timeout, latency:percentile(99)))
      end
      """;

  /** {@code refused} counts statuses of 400 and above, and {@code broken} failed connections. */
  record Run(long requests, long bytes, long micros, long refused, long broken, long p99Micros) {
    double perSecond() {
      return requests * 1e6 / (double) micros;
    }

    double p99Millis() {
      return p99Micros / 1e3;
    }
  }

  private final Path script;

  private Wrk(Path directory, String requests) {
    try {
      script = Files.writeString(Files.createTempFile(directory, "wrk", ".lua"), requests + REPORT);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Wrk cyclingThrough(Path directory, Collection<String> cids) {
    return new Wrk(
        directory,
        """
        local cids, requests, at = {"%s"}, {}, 0
        function init() for i, cid in ipairs(cids) do requests[i] = wrk.format("GET", "/ipfs/" .. cid) end end
        function request() at = at %% #requests + 1; return requests[at] end
        """
            .formatted(String.join("\",\"", cids)));
  }

  /** No CID comes twice, so that remembering refusals would not help. */
  static Wrk askingForRandomCids(Path directory) {
    return new Wrk(
        directory,
        """
        local digits, runs, head, tail = "abcdefghijklmnopqrstuvwxyz234567", {}
        function init()
          math.randomseed(os.time())
          for i = 1, 4096 do
            runs[i] = string.gsub("xxxxxxxxxx", "x", function() local n = math.random(32); return digits:sub(n, n) end)
          end
          head, tail = wrk.format("GET", "/ipfs/bafkreia@a"):match("(.*)@(.*)")
        end
        local function run() return runs[math.random(4096)] end
        function request() return head .. run() .. run() .. run() .. run() .. run() .. tail end
        """);
  }

  Run run(Http server, int seconds, Runnable checkOne) {
    Path output = script.resolveSibling(UUID.randomUUID() + ".out");
    var load =
        CompletableFuture.runAsync(
            () ->
                Command.of(
                        "wrk",
                        "-t1",
                        "-c" + CONNECTIONS,
                        "-d" + seconds + "s",
                        "--timeout",
                        "10s",
                        "-s",
                        script,
                        server.url())
                    .run(output),
            Thread::startVirtualThread);
    try {
      Stopwatch.poll(
          "wrk",
          20,
          () -> {
            checkOne.run();
            return load.isDone();
          });
    } finally {
      load.join();
    }
    try {
      Run run = Json.MAPPER.readValue(Files.readAllLines(output).getLast(), Run.class);
      Bench.verify(run.broken() == 0 && run.requests() > 0, run);
      return run;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

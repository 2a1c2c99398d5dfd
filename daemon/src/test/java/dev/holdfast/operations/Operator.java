package dev.holdfast.operations;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.app.cli.Main;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Json;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import picocli.CommandLine;
import tools.jackson.databind.JsonNode;

/** Runs commands inside this JVM, which saves starting one for each. A failure is thrown. */
public record Operator(Daemon daemon) {
  /** The JSON that a command prints, when it is given the daemon's configuration. */
  public JsonNode run(Object... words) {
    daemon.writeConfig();
    return Json.MAPPER.readTree(
        print(
            Stream.concat(Stream.of(words), Stream.of("--json", "--config", daemon.configFile()))
                .toArray()));
  }

  public JsonNode admin(Object... words) {
    return run(Stream.concat(Stream.of("admin"), Stream.of(words)).toArray());
  }

  /** The audit log of one action as "subject: detail", oldest first. */
  List<String> log(String action) {
    return admin("log", "--action", action)
        .valueStream()
        .map(entry -> entry.get("subject").asString() + ": " + entry.get("detail").asString())
        .toList()
        .reversed();
  }

  public static String print(Object... words) {
    PrintStream terminal = System.out;
    var out = new ByteArrayOutputStream();
    var failure = new AtomicReference<Exception>();
    System.setOut(new PrintStream(out, true, UTF_8));
    try {
      int status =
          new CommandLine(Main.class)
              .setCaseInsensitiveEnumValuesAllowed(true)
              .setExecutionExceptionHandler(
                  (thrown, _, _) -> {
                    failure.set(thrown);
                    return 1;
                  })
              .execute(Stream.of(words).map(Object::toString).toArray(String[]::new));
      if (status != 0) {
        throw new IllegalStateException(
            "status " + status + ": " + failure.get() + out.toString(UTF_8), failure.get());
      }
      return out.toString(UTF_8);
    } finally {
      System.setOut(terminal);
    }
  }
}

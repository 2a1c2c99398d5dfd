package dev.holdfast.testchain;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Runs the {@code holdfast} command in a JVM of its own, as a person would. */
public final class Cli {
  /** How a run ended, and what it printed. */
  public record Run(int status, String out, String err) {
    public Run orFail() {
      if (status != 0) {
        throw new IllegalStateException("holdfast ended with " + status + "\n" + out + err);
      }
      return this;
    }

    public JsonNode json() {
      return Json.MAPPER.readTree(out);
    }
  }

  private final Map<String, String> environment = new HashMap<>();

  /** Pointed at a daemon's API and configuration file. */
  public static Cli of(Daemon daemon) {
    return new Cli()
        .env("HOLDFAST_API", daemon.api().url())
        .env("HOLDFAST_CONFIG", daemon.configFile());
  }

  /** Pays and deploys with this wallet. */
  public Cli as(Wallet wallet) {
    return env("HOLDFAST_PRIVATE_KEY", wallet.privateKey());
  }

  public Cli env(String name, Object value) {
    environment.put(name, value.toString());
    return this;
  }

  public Run run(Object... arguments) {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    var words =
        new ArrayList<>(List.of(java.toString(), "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    words.addAll(Daemon.Code.ofThisJvm().javaArguments());
    Stream.of(arguments).map(Object::toString).forEach(words::add);
    try {
      Path out = Files.createTempFile("holdfast", ".out");
      Path err = Files.createTempFile("holdfast", ".err");
      var builder =
          new ProcessBuilder(words).redirectOutput(out.toFile()).redirectError(err.toFile());
      builder.environment().keySet().removeIf(name -> name.startsWith("HOLDFAST_"));
      builder.environment().putAll(environment);
      Process process = builder.start();
      try {
        process.getOutputStream().close();
        if (!process.waitFor(3, TimeUnit.MINUTES)) {
          throw new IllegalStateException("holdfast did not end\n" + Files.readString(err));
        }
        return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
      } finally {
        process.destroyForcibly();
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}

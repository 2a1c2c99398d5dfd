package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs benchmarks, each on a new stack, and prints what they found. */
@Command(
    name = "holdfast bench",
    description =
        "Measure Holdfast beside baselines, on loopback. The status is 1 if an answer was wrong, and 0 otherwise, also when a target is missed.")
public final class BenchCommand implements Callable<Integer> {
  enum Name {
    GATEWAY,
    CATCHUP,
    BURST,
    SINGLE,
    LARGE,
    GROWTH,
    BLOCKS,
    IDLE,
    SOAK;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Parameters(paramLabel = "NAME", description = "Any of: ${COMPLETION-CANDIDATES}. Default: all.")
  private List<Name> names = List.of();

  @Option(names = "--rounds", paramLabel = "N", description = "Turns for each side. Default: 3.")
  private int rounds = 3;

  @Option(
      names = "--divide",
      paramLabel = "N",
      description = "Divide sizes and durations by N, from 1 to 100, for a quick look.")
  private int divisor = 1;

  @Option(
      names = "--profile",
      paramLabel = "DIR",
      description =
          "Leave a flight recording of each daemon here, and log slow queries with their plans.")
  private @Nullable Path recordings;

  /** The launcher gives those of the service. */
  @Option(names = "--service-options", hidden = true)
  private String serviceOptions = "";

  @Option(
      names = "--json",
      description = "Print each finding as a line of JSON, with every sample.")
  private boolean json;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  public static void main(String[] args) {
    System.setProperty("logback.configurationFile", "dev/holdfast/testchain/logback.xml");
    System.exit(
        new CommandLine(new BenchCommand())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  @Override
  public Integer call() {
    if (rounds < 1 || divisor < 1 || divisor > 100) {
      System.err.println("holdfast bench: --rounds must be at least 1, and --divide from 1 to 100");
      return 2;
    }
    System.err.printf(
        "%d cores, Java %s. Medians, with the range in brackets.%n",
        Runtime.getRuntime().availableProcessors(), Runtime.version());
    // The heap is the one that the target for large files names.
    List<String> jvmOptions = List.of((serviceOptions + " -Xmx256m").strip().split("\\s+"));
    int status = 0;
    for (Name name : names.isEmpty() ? List.of(Name.values()) : names) {
      System.err.println("Running " + name);
      try (var bench =
          new Bench(name.toString(), new Bench.Options(rounds, divisor, recordings, jvmOptions))) {
        bench.start();
        run(name, bench)
            .forEach(
                finding ->
                    System.out.println(
                        json ? Json.MAPPER.writeValueAsString(finding) : "  " + finding));
      } catch (IOException | RuntimeException failure) {
        System.err.printf(
            "holdfast bench: %s failed, and its logs are in testchain/target/stacks: %s%n",
            name, failure.getMessage());
        status = 1;
      }
    }
    return status;
  }

  private static List<Finding> run(Name name, Bench bench) throws IOException {
    return switch (name) {
      case GATEWAY -> new GatewayBench(bench).run();
      case CATCHUP -> new CatchUpBench(bench).run();
      case BURST -> new PinBench(bench).burst();
      case SINGLE -> new PinBench(bench).single();
      case LARGE -> new PinBench(bench).large();
      case GROWTH -> new GrowthBench(bench).run();
      case BLOCKS -> new BlocksBench(bench).run();
      case IDLE -> IdleBench.run(bench);
      case SOAK -> new SoakBench(bench).run();
    };
  }
}

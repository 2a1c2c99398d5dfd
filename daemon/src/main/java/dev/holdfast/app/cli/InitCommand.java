package dev.holdfast.app.cli;

import dev.holdfast.ops.setup.FirstRun;
import java.nio.file.Path;
import java.time.Clock;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "init",
    description =
        "Write a first configuration, and new keys in a folder beside it. It overwrites nothing.")
final class InitCommand extends OperatorCommand implements Runnable {

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "Where the daemon keeps its data (default: /var/lib/holdfast for a configuration in /etc, or else beside it).")
  @Nullable Path dataDir;

  @Option(
      names = "--chain",
      paramLabel = "NAME",
      defaultValue = "main",
      description = "Your name for the EVM chain, which cannot change later (default: main).")
  String chain;

  @Option(names = "--solana", description = "Accept SOL as well, into a new treasury.")
  boolean solana;

  @Override
  public void run() {
    FirstRun.Written written =
        new FirstRun(config.file, Clock.systemUTC()).write(dataDir, chain, solana);
    output.result(
        written,
        () ->
            Output.line("Config", written.config())
                + Output.line("Secrets", written.secrets())
                + Output.line("Operator", written.operator())
                + Output.line("Treasury", written.treasury())
                + """

                Next:
                  1. Back up the secrets, and send the operator some coin for gas.
                  2. Deploy a registry: holdfast contracts deploy --operator %s ...
                  3. Fill in the blanks of the config, and the empty files among the secrets.
                  4. Run: holdfast doctor
                """
                    .formatted(written.operator()));
  }
}

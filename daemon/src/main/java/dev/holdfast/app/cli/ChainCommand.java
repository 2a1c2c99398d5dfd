package dev.holdfast.app.cli;

import dev.holdfast.app.daemon.Settings;
import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.ledger.journal.Journal;
import java.util.List;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "chain",
    description = "Mend a followed chain.",
    subcommands = ChainCommand.Rescan.class)
final class ChainCommand {
  @Command(
      name = "rescan",
      description =
          "Clear a halt and have the daemon read the chain again from its start. Content is served meanwhile, and nothing is deleted.")
  static final class Rescan implements Runnable {
    @Parameters(
        arity = "0..1",
        paramLabel = "NAME",
        description = "The chain (default: those that are halted).")
    @Nullable String name;

    @Mixin ConfigOption config;
    @Mixin Output output;

    private record Rescanning(List<String> chains) {}

    @Override
    public void run() {
      List<String> chains = config.withDatabase(this::rescan);
      output.result(
          new Rescanning(chains),
          () ->
              "The daemon now reads "
                  + String.join(" and ", chains)
                  + " again. /v1/status shows how far it is.");
    }

    private List<String> rescan(Settings settings, Jdbi jdbi) {
      var events = new Journal(jdbi);
      List<PaymentSource> chosen =
          settings.chains().stream()
              .filter(
                  chain ->
                      name == null
                          ? events.state(chain.name()).halted() != null
                          : chain.name().equalsIgnoreCase(name))
              .toList();
      if (chosen.isEmpty()) {
        throw new IllegalArgumentException(
            (name == null ? "no chain is halted; " : "") + "name one of " + settings.chainNames());
      }
      chosen.forEach(chain -> chain.rescan(events));
      return chosen.stream().map(PaymentSource::name).toList();
    }
  }
}

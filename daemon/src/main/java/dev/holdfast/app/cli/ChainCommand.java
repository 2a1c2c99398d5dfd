package dev.holdfast.app.cli;

import dev.holdfast.app.daemon.Settings;
import dev.holdfast.chain.evm.RegistrySource;
import dev.holdfast.chain.evm.Retirement;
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
    description = "Mend a followed chain, or retire a registry.",
    subcommands = {ChainCommand.Rescan.class, ChainCommand.Retire.class})
final class ChainCommand {

  @Command(
      name = "retire",
      description =
          "Stop following a registry that lists no token and holds nothing in escrow. What was paid there stays paid.")
  static final class Retire implements Runnable {
    @Parameters(paramLabel = "NAME", description = "The registry's entry under chains.")
    String name;

    @Mixin ConfigOption config;
    @Mixin Output output;

    private record Retired(String chain, long retiredBlock) {}

    @Override
    public void run() {
      Retired retired = config.withDatabase(this::retire);
      output.result(
          retired,
          () ->
              "%s is retired at block %d. Keep its entry in the configuration: verify, recover and the daily check need it."
                  .formatted(retired.chain(), retired.retiredBlock()));
    }

    private Retired retire(Settings settings, Jdbi jdbi) {
      List<RegistrySource> registries = settings.networks().registries();
      for (RegistrySource registry : registries) {
        if (registry.name().equalsIgnoreCase(name)) {
          return new Retired(
              registry.name(), new Retirement(registry.contract(), new Journal(jdbi)).retire());
        }
      }
      throw new IllegalArgumentException(
          "only a registry can be retired, since nothing closes a treasury; name one of "
              + registries.stream().map(RegistrySource::name).toList());
    }
  }

  @Command(
      name = "rescan",
      description =
          "Clear a halt or a retirement, and have the daemon read the chain again from its start. Content is served meanwhile, and nothing is deleted.")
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

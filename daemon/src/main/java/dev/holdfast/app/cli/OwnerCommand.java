package dev.holdfast.app.cli;

import dev.holdfast.app.daemon.Settings;
import dev.holdfast.chain.evm.EvmAddress;
import dev.holdfast.chain.evm.EvmWallet;
import dev.holdfast.chain.evm.RegistryOwner;
import dev.holdfast.chain.evm.RegistrySource;
import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.platform.adminlog.AdminLog;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code admin price}, {@code withdraw} and {@code set-operator}: the registry owner's powers. */
abstract class OwnerCommand implements Runnable {
  private record Outcome(String chain, String change, @Nullable String transaction) {}

  @Option(
      names = "--chain",
      paramLabel = "NAME",
      description = "The chain, if there are several with a registry.")
  @Nullable String chain;

  @Option(names = "--dry-run", description = "Say what would be sent, and send nothing.")
  boolean dryRun;

  @Mixin WalletOptions wallet;
  @Mixin ConfigOption config;
  @Mixin Output output;

  static final class TokenOption {
    @Option(
        names = "--token",
        paramLabel = "TOKEN",
        description = "A symbol, an address or 'native' (default: the registry's default token).")
    Optional<String> name = Optional.empty();
  }

  @Command(
      name = "price",
      description = "Set a token's price in the registry, with the owner's key.")
  static final class Price extends OwnerCommand {
    @Parameters(
        paramLabel = "PRICE",
        description = "Whole tokens per GiB-day. 0 stops accepting the token.")
    BigDecimal price;

    @Mixin TokenOption token;

    @Option(
        names = "--minimum",
        paramLabel = "AMOUNT",
        description = "The least payment in whole tokens (default: unchanged).")
    Optional<BigDecimal> minimum = Optional.empty();

    @Override
    public void run() {
      send(
          "price",
          "add a dated entry to its tokens[].prices in the configuration, and restart the daemons",
          owner -> owner.price(token.name, price, minimum));
    }

    @Override
    boolean listsAToken() {
      return price.signum() > 0;
    }
  }

  @Command(
      name = "withdraw",
      description = "Take earnings out of the registry, with the owner's key.")
  static final class Withdraw extends OwnerCommand {
    @Option(
        names = "--to",
        required = true,
        paramLabel = "ADDRESS",
        description = "Who gets the money.")
    String to;

    @Mixin TokenOption token;

    @Option(
        names = "--amount",
        paramLabel = "AMOUNT",
        description = "Whole tokens (default: all that has been earned).")
    Optional<BigDecimal> amount = Optional.empty();

    @Override
    public void run() {
      String recipient = address("--to", to);
      send(
          "withdraw",
          "its payments are in the treasury, which is an ordinary wallet",
          owner -> owner.withdrawal(token.name, recipient, amount));
    }
  }

  @Command(
      name = "set-operator",
      description = "Name the key that settles payments and signs receipts, with the owner's key.")
  static final class SetOperator extends OwnerCommand {
    @Parameters(paramLabel = "ADDRESS", description = "The address of the daemons' new key.")
    String operator;

    @Override
    public void run() {
      String address = address("ADDRESS", operator);
      send("set-operator", "it has only a treasury", owner -> owner.operator(address));
    }
  }

  boolean listsAToken() {
    return false;
  }

  static String address(String option, String text) {
    return Options.read(option, text, EvmAddress::parse);
  }

  void send(String action, String onSolana, Function<RegistryOwner, RegistryOwner.Change> plan) {
    Outcome outcome =
        config.withDatabase(
            (settings, jdbi) -> {
              RegistrySource evm = choose(settings, onSolana);
              EvmWallet owner =
                  wallet.rpc == null
                      ? evm.contract().network().wallet(wallet.key())
                      : wallet.evm(null);
              RegistryOwner.Change change = plan.apply(new RegistryOwner(owner, evm.terms()));
              var journal = new Journal(jdbi);
              if (!dryRun && listsAToken() && journal.state(evm.name()).isRetired()) {
                // First, so that no payment can be made there that deletion does not wait for.
                evm.rescan(journal);
              }
              return new Outcome(
                  evm.name(),
                  change.description(),
                  dryRun
                      ? null
                      : AdminLog.around(
                          jdbi, action, evm.name(), change.description(), change.send()));
            });
    output.result(
        outcome,
        () ->
            Output.line("Chain", outcome.chain())
                + Output.line(dryRun ? "Would send" : "Sent", action + ": " + outcome.change())
                + Output.line("Transaction", outcome.transaction()));
  }

  private RegistrySource choose(Settings settings, String onSolana) {
    List<PaymentSource> named =
        settings.chains().stream()
            .filter(it -> chain == null || it.name().equalsIgnoreCase(chain))
            .toList();
    List<RegistrySource> evm =
        settings.networks().registries().stream().filter(named::contains).toList();
    if (evm.size() == 1) {
      return evm.getFirst();
    }
    throw new IllegalArgumentException(
        evm.isEmpty() && !named.isEmpty()
            ? named.getFirst().name() + " has no contract: " + onSolana
            : "--chain: name one of " + settings.chainNames());
  }
}

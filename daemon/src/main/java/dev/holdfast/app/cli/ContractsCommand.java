package dev.holdfast.app.cli;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.chain.evm.EvmAddress;
import dev.holdfast.chain.evm.EvmWallet;
import dev.holdfast.platform.config.Values;
import java.math.BigDecimal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "contracts",
    description = "Put Holdfast's contracts on an EVM chain.",
    subcommands = {ContractsCommand.Deploy.class, DeployCertificatesCommand.class})
final class ContractsCommand {
  @Command(
      name = "deploy",
      description = "Deploy a PinRegistry and print the lines that the configuration needs.")
  static final class Deploy implements Runnable {
    @Option(
        names = "--token",
        required = true,
        paramLabel = "ADDRESS",
        description = "The default ERC-20 token, or 'native' for the chain's coin.")
    String token;

    @Option(
        names = "--price",
        required = true,
        paramLabel = "AMOUNT",
        description = "Whole tokens per GiB-day, such as 0.002.")
    BigDecimal price;

    @Option(
        names = "--minimum",
        required = true,
        paramLabel = "AMOUNT",
        description = "The least payment in whole tokens. Make it cover the gas of settling one.")
    BigDecimal minimum;

    @Option(
        names = "--operator",
        paramLabel = "ADDRESS",
        description = "The daemon's key (default: the deploying key).")
    @Nullable String operator;

    @Option(
        names = "--owner",
        paramLabel = "ADDRESS",
        description = "Who sets prices and withdraws (default: the deploying key).")
    @Nullable String owner;

    @Option(
        names = "--window",
        paramLabel = "TIME",
        defaultValue = "3d",
        description =
            "When a payer can take an unsettled payment back; fixed for good (default: 3d).")
    String window;

    @Mixin WalletOptions wallet;
    @Mixin Output output;

    @Override
    public void run() {
      Duration acceptance =
          Options.read(
              "--window",
              window,
              Values.durationBetween(Duration.ofSeconds(1), Duration.ofDays(365)));
      EvmWallet deployer = wallet.evm(null);
      output.progress("Deploying to chain " + deployer.chainId() + " from " + deployer.address());
      EvmWallet.Deployment deployed =
          deployer.deployRegistry(
              OwnerCommand.address("--owner", requireNonNullElse(owner, deployer.address())),
              OwnerCommand.address("--operator", requireNonNullElse(operator, deployer.address())),
              acceptance,
              token.equalsIgnoreCase("native")
                  ? EvmAddress.NATIVE
                  : OwnerCommand.address("--token", token),
              price,
              minimum);
      output.result(
          deployed,
          () ->
              """
              # Deployed in transaction %1$s. Add this to the configuration:
              chains:
                chain-%2$d:
                  chain_id: %2$d
                  registry: "%3$s"
                  start_block: %4$d
                  rpc_file: rpc-urls.txt
                  operator_key_file: operator.key
              """
                  .formatted(
                      deployed.transaction(),
                      deployed.chainId(),
                      deployed.registry(),
                      deployed.startBlock()));
    }
  }
}

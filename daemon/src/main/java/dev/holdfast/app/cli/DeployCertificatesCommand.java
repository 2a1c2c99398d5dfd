package dev.holdfast.app.cli;

import dev.holdfast.chain.evm.CertificateDeployment;
import dev.holdfast.chain.evm.EvmAddress;
import dev.holdfast.chain.evm.EvmWallet;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "deploy-certificates",
    description =
        "Deploy a CertificateRegistry, owned by the deploying key, and print the lines that the configuration needs.")
final class DeployCertificatesCommand implements Runnable {
  @Option(
      names = "--issuer",
      required = true,
      split = ",",
      paramLabel = "ADDRESS",
      description = "Who may store certificates. Include the daemon's operator key.")
  List<String> issuers = new ArrayList<>();

  @Mixin WalletOptions wallet;
  @Mixin Output output;

  @Override
  public void run() {
    List<String> addresses = issuers.stream().map(String::strip).map(EvmAddress::parse).toList();
    EvmWallet deployer = wallet.evm(null);
    output.progress("Deploying to chain " + deployer.chainId() + " from " + deployer.address());
    var deployed = CertificateDeployment.by(deployer, deployer.address(), addresses);
    output.result(
        deployed,
        () ->
            """
            # Deployed in transaction %s. Add this to the configuration, under the chain's own name:
            certificates:
              chains:
                chain-%d:
                  contract: "%s"
                  start_block: %d
                  trusted_issuers: "%s"
            """
                .formatted(
                    deployed.transaction(),
                    deployed.chainId(),
                    deployed.contract(),
                    deployed.startBlock(),
                    String.join(", ", addresses)));
  }
}

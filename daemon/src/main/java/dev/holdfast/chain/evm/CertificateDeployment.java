package dev.holdfast.chain.evm;

import java.util.List;

/** A deployed {@code CertificateRegistry}, and the block from which to follow it. */
public record CertificateDeployment(
    long chainId, String contract, long startBlock, String transaction) {
  public static CertificateDeployment by(EvmWallet wallet, String owner, List<String> issuers) {
    var receipt =
        Web3jBridge.run("the deployment failed", wallet.newCertificateRegistry(owner, issuers))
            .getTransactionReceipt()
            .orElseThrow();
    return new CertificateDeployment(
        wallet.chainId(),
        EvmAddress.of(receipt.getContractAddress()),
        receipt.getBlockNumber().longValueExact(),
        receipt.getTransactionHash());
  }
}

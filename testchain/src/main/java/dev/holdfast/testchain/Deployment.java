package dev.holdfast.testchain;

import dev.holdfast.contracts.CertificateRegistry;
import dev.holdfast.contracts.PinRegistry;
import dev.holdfast.contracts.TestToken;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.web3j.crypto.Hash;

/**
 * Where the contracts are on a development chain.
 *
 * @param build identifies the contracts' bytecode, to notice a chain left by an older checkout
 */
public record Deployment(
    String token, String registry, String certificates, long startBlock, String build) {
  /** One test token per GiB-day. */
  public static final BigInteger TOKEN_PRICE = BigInteger.TEN.pow(18);

  /** 0.001 of the native coin per GiB-day. */
  public static final BigInteger COIN_PRICE = BigInteger.TEN.pow(15);

  public static final String COIN = "0x0000000000000000000000000000000000000000";
  public static final Duration ACCEPTANCE_WINDOW = Duration.ofMinutes(10);

  /** The deployment recorded in {@code file} if the chain still has it, or else a new one. */
  static Deployment ensure(Path file, Anvil anvil, Wallet owner, Wallet operator, Wallet issuer) {
    String build = Hash.sha3String(PinRegistry.BINARY + CertificateRegistry.BINARY);
    if (Files.exists(file)) {
      var known = Json.MAPPER.readValue(file, Deployment.class);
      if (!anvil.call("eth_getCode", known.registry(), "latest").asString().equals("0x")) {
        if (!known.build().equals(build)) {
          System.err.println(
              "A contract has changed since it was deployed on this chain."
                  + " To use the new one, start again with an empty directory.");
        }
        return known;
      }
    }
    var deployed = deploy(anvil, owner, operator, issuer, build);
    Json.write(file, deployed);
    return deployed;
  }

  private static Deployment deploy(
      Anvil anvil, Wallet owner, Wallet operator, Wallet issuer, String build) {
    var token = owner.send(TestToken.deploy(anvil.web3j(), owner.transactions(), owner.gas()));
    var registry =
        owner.send(
            PinRegistry.deploy(
                anvil.web3j(),
                owner.transactions(),
                owner.gas(),
                owner.address(),
                operator.address(),
                BigInteger.valueOf(ACCEPTANCE_WINDOW.toSeconds()),
                token.getContractAddress(),
                TOKEN_PRICE,
                BigInteger.ONE));
    owner.send(registry.setToken(COIN, COIN_PRICE, BigInteger.ONE));
    var certificates =
        owner.send(
            CertificateRegistry.deploy(
                anvil.web3j(),
                owner.transactions(),
                owner.gas(),
                owner.address(),
                List.of(operator.address(), issuer.address())));
    long block = registry.getTransactionReceipt().orElseThrow().getBlockNumber().longValueExact();
    return new Deployment(
        token.getContractAddress(),
        registry.getContractAddress(),
        certificates.getContractAddress(),
        block,
        build);
  }
}

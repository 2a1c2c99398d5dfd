package dev.holdfast.chain.evm;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.chain.rpc.HttpRpc;
import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.contracts.CertificateRegistry;
import dev.holdfast.contracts.IERC20Metadata;
import dev.holdfast.contracts.PinRegistry;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.web3j.crypto.Hash;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.core.RemoteCall;
import org.web3j.protocol.core.methods.response.EthSendTransaction;
import org.web3j.protocol.core.methods.response.TransactionReceipt;
import org.web3j.protocol.exceptions.TransactionException;
import org.web3j.tx.RawTransactionManager;
import org.web3j.tx.gas.DefaultGasProvider;
import org.web3j.tx.response.PollingTransactionReceiptProcessor;
import org.web3j.tx.response.TransactionReceiptProcessor;

/** A key and a node, for commands that a person runs and watches. */
public final class EvmWallet {
  private final EvmNode node;
  private final Web3j web3j;
  private final EvmKey key;
  private final long chainId;
  private final Transactions transactions;

  EvmWallet(EvmNode node, EvmKey key, long chainId) {
    this.node = node;
    this.web3j = Web3jBridge.over(node.rpc());
    this.key = key;
    this.chainId = chainId;
    this.transactions = new Transactions();
  }

  public static EvmWallet connect(RpcUrl url, EvmKey key) {
    var node = new EvmNode(new HttpRpc(url, Duration.ofSeconds(30)));
    return new EvmWallet(node, key, node.chainId());
  }

  public long chainId() {
    return chainId;
  }

  public String address() {
    return key.address();
  }

  EvmNode node() {
    return node;
  }

  PinRegistry registry(String address) {
    return PinRegistry.load(address, web3j, transactions, new DefaultGasProvider());
  }

  RemoteCall<CertificateRegistry> newCertificateRegistry(String owner, List<String> issuers) {
    return CertificateRegistry.deploy(
        web3j, transactions, new DefaultGasProvider(), owner, issuers);
  }

  IERC20Metadata erc20(String address) {
    return IERC20Metadata.load(address, web3j, transactions, new DefaultGasProvider());
  }

  /** A deployed registry, and the block from which to follow it. */
  public record Deployment(long chainId, String registry, long startBlock, String transaction) {}

  /** Price and minimum are in whole tokens. */
  public Deployment deployRegistry(
      String owner,
      String operator,
      Duration window,
      String token,
      BigDecimal price,
      BigDecimal minimum) {
    int decimals = new Registry(node, EvmAddress.NATIVE).decimals(token);
    PinRegistry registry =
        Web3jBridge.run(
            "the deployment failed",
            PinRegistry.deploy(
                web3j,
                transactions,
                new DefaultGasProvider(),
                owner,
                operator,
                BigInteger.valueOf(window.toSeconds()),
                token,
                baseUnits("price", price, decimals),
                baseUnits("minimum", minimum, decimals)));
    TransactionReceipt receipt = registry.getTransactionReceipt().orElseThrow();
    return new Deployment(
        chainId,
        EvmAddress.of(registry.getContractAddress()),
        receipt.getBlockNumber().longValueExact(),
        receipt.getTransactionHash());
  }

  static BigInteger baseUnits(String what, BigDecimal tokens, int decimals) {
    BigDecimal units = tokens.movePointRight(decimals);
    if (units.signum() <= 0 || units.stripTrailingZeros().scale() > 0) {
      throw new IllegalArgumentException(
          "the %s must be above zero, with at most %d decimal places".formatted(what, decimals));
    }
    return units.toBigIntegerExact();
  }

  /** Sends a binding's transaction and waits until it is mined. Returns its hash. */
  String send(String what, RemoteCall<TransactionReceipt> call) {
    return Web3jBridge.run(what + " failed", call).getTransactionHash();
  }

  /** Takes gas and fees from the node, whatever the binding proposes. */
  private final class Transactions extends RawTransactionManager {
    Transactions() {
      super(web3j, key.credentials(), chainId, new PatientReceipts(web3j));
    }

    @Override
    public EthSendTransaction sendTransaction(
        BigInteger gasPrice,
        BigInteger gasLimit,
        @Nullable String to,
        String data,
        BigInteger value,
        boolean constructor) {
      var call = new EvmCall(requireNonNullElse(to, ""), data, value, 0);
      BigInteger balance = node.balance(address());
      if (balance.compareTo(value) <= 0) {
        throw new Outage(
            address() + " has too little of the chain's own coin to pay for gas; send it some");
      }
      String signed =
          key.sign(
              chainId,
              node.nonce(address(), "pending"),
              call,
              node.gasFor(address(), call),
              node.marketFees(false));
      String hash = Hash.sha3(signed);
      try {
        node.send(signed);
      } catch (RpcError refused) {
        throw refused;
      } catch (Outage unknown) {
        throw new Outage(
            "transaction " + hash + " may have been sent; look it up before you try again",
            unknown);
      }
      var sent = new EthSendTransaction();
      sent.setResult(hash);
      return sent;
    }
  }

  /** Once a transaction is out, a provider's hiccup must not look like its failure. */
  private static final class PatientReceipts extends TransactionReceiptProcessor {
    private final PollingTransactionReceiptProcessor once;

    PatientReceipts(Web3j web3j) {
      super(web3j);
      this.once = new PollingTransactionReceiptProcessor(web3j, 0, 1);
    }

    @Override
    public TransactionReceipt waitForTransactionReceipt(String hash) throws IOException {
      for (int polls = 0; polls < 600; polls++) {
        try {
          return once.waitForTransactionReceipt(hash);
        } catch (Outage | TransactionException notYet) {
          Pause.of(Duration.ofMillis(Math.min(50L * (polls + 1), 1000)));
        }
      }
      throw new Outage(
          "transaction "
              + hash
              + " was sent and is not mined yet; look it up before you try again");
    }
  }
}

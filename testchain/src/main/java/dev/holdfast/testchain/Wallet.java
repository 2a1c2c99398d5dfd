package dev.holdfast.testchain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.Hash;
import org.web3j.crypto.Sign;
import org.web3j.protocol.core.RemoteCall;
import org.web3j.protocol.core.methods.response.TransactionReceipt;
import org.web3j.tx.RawTransactionManager;
import org.web3j.tx.TransactionManager;
import org.web3j.tx.gas.ContractGasProvider;
import org.web3j.tx.gas.StaticEIP1559GasProvider;
import org.web3j.tx.response.TransactionReceiptProcessor;
import org.web3j.utils.Numeric;

/** An account on an {@link Anvil}. Its key is no secret: never use it on a real chain. */
public final class Wallet {
  private static final BigInteger GAS_LIMIT = BigInteger.valueOf(16_000_000);
  private static final BigInteger MAX_FEE = BigInteger.valueOf(500_000_000_000L);
  private static final BigInteger TIP = BigInteger.valueOf(1_000_000_000);
  private static final BigInteger COIN_BALANCE = BigInteger.TEN.pow(22);

  private final Anvil anvil;
  private final String privateKey;
  private final Receipts receipts;
  private final TransactionManager transactions;

  Wallet(Anvil anvil, String privateKey) {
    this.anvil = anvil;
    this.privateKey = privateKey;
    receipts = new Receipts(anvil);
    transactions =
        new RawTransactionManager(
            anvil.web3j(), Credentials.create(privateKey), anvil.chainId(), receipts);
  }

  /** The same account for the same name, given coin if it has none. */
  static Wallet named(Anvil anvil, String name) {
    var wallet = new Wallet(anvil, Hash.sha3String("holdfast development wallet: " + name));
    if (wallet.coinBalance().signum() == 0) {
      anvil.call("anvil_setBalance", wallet.address(), Numeric.encodeQuantity(COIN_BALANCE));
    }
    return wallet;
  }

  /** In lower case. */
  public String address() {
    return transactions.getFromAddress();
  }

  public String privateKey() {
    return privateKey;
  }

  /** As {@code personal_sign} does it, in hex. */
  public static String sign(String privateKey, String text) {
    var parts =
        Sign.signPrefixedMessage(
            text.getBytes(UTF_8), Credentials.create(privateKey).getEcKeyPair());
    return Numeric.toHexString(
        ByteBuffer.allocate(65).put(parts.getR()).put(parts.getS()).put(parts.getV()).array());
  }

  public BigInteger coinBalance() {
    return Numeric.decodeQuantity(anvil.call("eth_getBalance", address(), "latest").asString());
  }

  /** With {@link #gas()}, what a contract wrapper needs to act as this wallet. */
  public TransactionManager transactions() {
    return transactions;
  }

  public ContractGasProvider gas() {
    return new StaticEIP1559GasProvider(anvil.chainId(), MAX_FEE, TIP, GAS_LIMIT);
  }

  /** Runs a wrapper's call. Threads take turns, so that no two use one nonce. */
  public synchronized <T> T send(RemoteCall<T> call) {
    try {
      return call.send();
    } catch (Exception e) {
      throw new IllegalStateException("A call from " + address() + " failed: " + e.getMessage(), e);
    }
  }

  /** Sends calldata that no wrapper would encode. */
  synchronized TransactionReceipt send(String to, String data) {
    try {
      var sent =
          transactions.sendEIP1559Transaction(
              anvil.chainId(), TIP, MAX_FEE, GAS_LIMIT, to, data, BigInteger.ZERO);
      if (sent.hasError()) {
        throw new IllegalStateException(sent.getError().getMessage());
      }
      var receipt = receipts.waitForTransactionReceipt(sent.getTransactionHash());
      if (!receipt.isStatusOK()) {
        throw new IllegalStateException("The transaction reverted: " + receipt);
      }
      return receipt;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** web3j's own polls every 15 seconds, and knows nothing of manual mining. */
  private static final class Receipts extends TransactionReceiptProcessor {
    private final Anvil anvil;

    Receipts(Anvil anvil) {
      super(anvil.web3j());
      this.anvil = anvil;
    }

    @Override
    public TransactionReceipt waitForTransactionReceipt(String hash) {
      if (anvil.mining() == Anvil.Mining.MANUAL) {
        anvil.mine(1);
      }
      return Await.until(
              "the receipt of " + hash,
              Duration.ofSeconds(30),
              () -> find(hash),
              Optional::isPresent,
              anvil::logTail)
          .orElseThrow();
    }

    private Optional<TransactionReceipt> find(String hash) {
      try {
        return anvil.web3j().ethGetTransactionReceipt(hash).send().getTransactionReceipt();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}

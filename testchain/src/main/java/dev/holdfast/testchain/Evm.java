package dev.holdfast.testchain;

import dev.holdfast.contracts.CertificateRegistry;
import dev.holdfast.contracts.PinRegistry;
import dev.holdfast.contracts.TestToken;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.ToLongFunction;
import java.util.stream.Gatherers;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.DynamicBytes;
import org.web3j.abi.datatypes.generated.Uint256;
import org.web3j.crypto.Hash;
import org.web3j.protocol.core.methods.response.TransactionReceipt;

/**
 * A deployed {@code PinRegistry} as one payer sees it. Paying mints and approves test tokens as
 * needed, and returns once the payment is in a block.
 */
public final class Evm {
  /** The first of anvil's well-known accounts, which many wallets already have. */
  private static final String FUNDED_KEY =
      "0xac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80";

  /** What each payer is given: a million test tokens. */
  public static final BigInteger STARTING_TOKENS = BigInteger.TEN.pow(24);

  private static final BigInteger UNLIMITED = BigInteger.TWO.pow(256).subtract(BigInteger.ONE);
  private static final int MAX_BATCH = 100;

  /** A payment as the chain recorded it. {@code time} is its block's. */
  public record Payment(
      long id,
      String transaction,
      long block,
      Instant time,
      String payer,
      BigInteger amount,
      BigInteger byteSeconds) {}

  /** What is the same for every payer. */
  private record Chain(
      Anvil anvil,
      Deployment deployment,
      Wallet owner,
      Wallet operator,
      Path operatorKeyFile,
      ToLongFunction<String> sizes) {}

  private final Chain chain;
  private final Wallet payer;

  private Evm(Chain chain, Wallet payer) {
    this.chain = chain;
    this.payer = payer;
  }

  /**
   * Deploys on a running chain, or finds what was deployed there under this name. Each name has its
   * own contracts, owner and operator.
   *
   * @param sizes measures a CID, for payments given as a {@link Term}
   */
  public static Evm deploy(Anvil anvil, String name, ToLongFunction<String> sizes) {
    var owner = Wallet.named(anvil, name + " owner");
    var operator = Wallet.named(anvil, name + " operator");
    Path keyFile = anvil.directory().resolve(name + "-operator.key");
    Directories.writeSecret(keyFile, operator.privateKey() + "\n");
    Path record = anvil.directory().resolve(name + "-deployment.json");
    var payer = new Wallet(anvil, FUNDED_KEY);
    var deployment = Deployment.ensure(record, anvil, owner, operator, payer);
    var chain = new Chain(anvil, deployment, owner, operator, keyFile, sizes);
    return new Evm(chain, payer).funded();
  }

  /** The same registry as a new payer sees it, who has coin and tokens and has approved nothing. */
  public Evm newPayer() {
    return payer(UUID.randomUUID().toString());
  }

  /** Likewise, but the same payer for the same name. */
  public Evm payer(String name) {
    return as(Wallet.named(anvil(), name)).funded();
  }

  /** The same registry with calls made by another wallet, such as {@link #owner()}. */
  public Evm as(Wallet wallet) {
    return new Evm(chain, wallet);
  }

  /** Buys exactly that long for content on the outsider. */
  public Payment pay(String cid, Term term) {
    return pay(cid, term.amountFor(chain.sizes().applyAsLong(cid)));
  }

  public Payment pay(String cid, BigInteger amount) {
    allow(amount);
    return payments(payer.send(registry().pin(cid, amount))).getFirst();
  }

  /** Pays with any bytes in the CID's place, valid UTF-8 or not. */
  public Payment pay(byte[] cid, BigInteger amount) {
    allow(amount);
    String selector = Hash.sha3String("pin(string,uint256)").substring(0, 10);
    String arguments =
        FunctionEncoder.encodeConstructor(List.of(new DynamicBytes(cid), new Uint256(amount)));
    return payments(payer.send(deployment().registry(), selector + arguments)).getFirst();
  }

  /** Pays for a JSON descriptor and everything that it refers to. */
  public Payment payAndParse(String cid, BigInteger amount) {
    allow(amount);
    return payments(payer.send(registry().pin(cid, amount, true))).getFirst();
  }

  public Payment payInCoin(String cid, BigInteger wei) {
    var pin =
        registry().pinWith(cid, Deployment.COIN, wei, false, payer.address(), BigInteger.ZERO, wei);
    return payments(payer.send(pin)).getFirst();
  }

  /** Pays for each CID, in as few transactions as the contract allows. */
  public List<Payment> payBatch(List<String> cids, BigInteger amountEach) {
    allow(amountEach.multiply(BigInteger.valueOf(cids.size())));
    var batches =
        cids.stream()
            .map(cid -> new PinRegistry.PinItem(cid, amountEach, false, BigInteger.ZERO))
            .gather(Gatherers.windowFixed(MAX_BATCH));
    var payments = new ArrayList<Payment>();
    for (var items : batches.toList()) {
      var pin = registry().pinBatch(items, deployment().token(), payer.address());
      payments.addAll(payments(payer.send(pin)));
    }
    return payments;
  }

  public TransactionReceipt deposit(String wallet, BigInteger amount) {
    allow(amount);
    return payer.send(registry().deposit(wallet, amount));
  }

  public BigInteger tokenBalance() {
    return payer.send(token().balanceOf(payer.address()));
  }

  /** For any other call: {@code evm.wallet().send(evm.registry().refund(id))}. */
  public PinRegistry registry() {
    return PinRegistry.load(
        deployment().registry(), anvil().web3j(), payer.transactions(), payer.gas());
  }

  /** The first payer and the operator are on its issuer list. */
  public CertificateRegistry certificates() {
    return CertificateRegistry.load(
        deployment().certificates(), anvil().web3j(), payer.transactions(), payer.gas());
  }

  public TestToken token() {
    return TestToken.load(deployment().token(), anvil().web3j(), payer.transactions(), payer.gas());
  }

  public Wallet wallet() {
    return payer;
  }

  public Wallet owner() {
    return chain.owner();
  }

  /** The daemon's account. A transaction sent from it takes a nonce from under the daemon. */
  public Wallet operator() {
    return chain.operator();
  }

  public Path operatorKeyFile() {
    return chain.operatorKeyFile();
  }

  public Deployment deployment() {
    return chain.deployment();
  }

  public Anvil anvil() {
    return chain.anvil();
  }

  private Evm funded() {
    if (tokenBalance().signum() == 0) {
      mint(STARTING_TOKENS);
    }
    return this;
  }

  private void mint(BigInteger amount) {
    owner().send(as(owner()).token().mint(payer.address(), amount));
  }

  /** Asks the chain each time, because a reorg can undo an approval. */
  private void allow(BigInteger amount) {
    if (tokenBalance().compareTo(amount) < 0) {
      mint(amount);
    }
    String spender = deployment().registry();
    if (payer.send(token().allowance(payer.address(), spender)).compareTo(amount) < 0) {
      payer.send(token().approve(spender, UNLIMITED));
    }
  }

  private static List<Payment> payments(TransactionReceipt receipt) {
    return PinRegistry.getPinPaidEvents(receipt).stream()
        .map(
            paid ->
                new Payment(
                    paid.sequence.longValueExact(),
                    receipt.getTransactionHash(),
                    receipt.getBlockNumber().longValueExact(),
                    Instant.ofEpochSecond(paid.time.longValueExact()),
                    paid.payer,
                    paid.amount,
                    paid.byteSeconds))
        .toList();
  }
}

package dev.holdfast.testchain.solana;

import static dev.holdfast.testchain.solana.Instructions.memo;

import dev.holdfast.testchain.Part;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import okio.ByteString;
import org.p2p.solanaj.core.Account;
import org.p2p.solanaj.core.TransactionInstruction;
import org.p2p.solanaj.utils.TweetNaclFast;

/**
 * The stack's Solana chain with a treasury, a test token and a funded payer. Its keys derive from
 * fixed words, so the addresses are the same everywhere, and worthless anywhere else.
 */
public final class Solana implements Part {
  public static final long SOL = 1_000_000_000;
  public static final long LAMPORTS_PER_GIB_DAY = SOL / 100;

  /** One whole test token, which is also its price for a GiB-day. */
  public static final long TOKEN = 1_000_000_000;

  private static final Account MINT = key("mint");

  private final SolanaNode node;
  private final SolanaClient client;
  private final SolanaWallet treasury;
  private final SolanaWallet payer;
  private final Mint mint = new Mint(MINT.getPublicKey(), Mint.TOKEN, 9);
  private final Path treasuryKeypair;
  private final Path fundedKeypair;

  public Solana(Path directory, int... preferredPorts) {
    node = new SolanaNode(directory, SolanaNode.REAL_SLOT, preferredPorts);
    client = new SolanaClient(node.url());
    treasury = new SolanaWallet(client, key("treasury"));
    payer = new SolanaWallet(client, key("payer"));
    treasuryKeypair = treasury.save(node.directory().resolve("treasury.json"));
    fundedKeypair = payer.save(node.directory().resolve("funded.json"));
  }

  /** Each step of the set-up is skipped if done, so a start that was cut short is completed. */
  @Override
  public void start() {
    node.start();
    if (payer.balance() == 0) {
      client.airdrop(payer.address(), 100_000 * SOL);
    }
    if (client.balance(mint.address()) == 0) {
      payer.createMint(MINT, mint.program(), mint.decimals(), 1_000_000_000 * TOKEN);
    }
    if (treasury.balance() == 0) {
      // The treasury signs too, or its funding would be listed as an unmatched payment.
      payer.sponsor(treasury, toTreasury(SOL), mint.open(payer.address(), treasury.address()));
    }
  }

  @Override
  public void stop() {
    node.stop();
  }

  @Override
  public void kill() {
    node.kill();
  }

  public SolanaNode node() {
    return node;
  }

  public SolanaClient client() {
    return client;
  }

  public SolanaWallet treasury() {
    return treasury;
  }

  /** The funded wallet, which makes the payments of this class. */
  public SolanaWallet payer() {
    return payer;
  }

  public Mint mint() {
    return mint;
  }

  public Path fundedKeypair() {
    return fundedKeypair;
  }

  /** A wallet with 10 SOL, whose balance no other test changes. */
  public SolanaWallet newPayer() {
    return SolanaWallet.funded(client, 10 * SOL);
  }

  /** Pays in SOL and returns the signature, which is the payment's id. */
  public String pay(String cid, long lamports) {
    return pay(payer, cid, lamports);
  }

  public String pay(SolanaWallet from, String cid, long lamports) {
    return from.send(from.transfer(treasury.address(), lamports), memo("HOLDFAST:1:pin:" + cid));
  }

  /** Pays for a JSON root and the content that it refers to. */
  public String payParsed(String cid, long lamports) {
    return payer.send(toTreasury(lamports), memo("HOLDFAST:1:parse:" + cid));
  }

  public String payInToken(String cid, long amount) {
    var transfer =
        mint.transferChecked(payer.address(), mint.accountOf(treasury.address()), amount);
    return payer.send(transfer, memo("HOLDFAST:1:pin:" + cid));
  }

  public String deposit(String wallet, long lamports) {
    return payer.send(toTreasury(lamports), memo("HOLDFAST:1:deposit:" + wallet));
  }

  /** Makes one payment for each CID, without waiting between them. */
  public List<String> payAll(List<String> cids, long lamports) {
    return payer.sendAll(
        cids.stream()
            .map(cid -> List.of(toTreasury(lamports), memo("HOLDFAST:1:pin:" + cid)))
            .toList());
  }

  /** This chain's section of the daemon's config file. */
  public Map<String, Object> daemonConfig() {
    var sol = Map.of("symbol", "SOL", "prices", always(LAMPORTS_PER_GIB_DAY));
    var token =
        Map.of("symbol", "TEST", "mint", mint.address().toBase58(), "prices", always(TOKEN));
    return Map.of(
        "type", "solana",
        "rpc", List.of(node.url()),
        "public_rpc_url", node.url(),
        "treasury", treasury.address().toBase58(),
        "treasury_keypair_file", treasuryKeypair.toString(),
        "poll_interval", "400ms",
        "tokens", List.of(sol, token));
  }

  /** This chain's entry in {@code stack.json}. */
  public Map<String, Object> describe() {
    return Map.of(
        "rpc", node.url(),
        "treasury", treasury.address().toBase58(),
        "mint", mint.address().toBase58(),
        "fundedKeypair", fundedKeypair.toString());
  }

  private TransactionInstruction toTreasury(long lamports) {
    return payer.transfer(treasury.address(), lamports);
  }

  private static List<Object> always(long price) {
    return List.of(Map.of("from", "2020-01-01", "price", price));
  }

  private static Account key(String role) {
    byte[] seed = ByteString.encodeUtf8("holdfast development " + role).sha256().toByteArray();
    return new Account(TweetNaclFast.Signature.keyPair_fromSeed(seed).getSecretKey());
  }
}

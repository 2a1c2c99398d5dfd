package dev.holdfast.operations;

import static dev.holdfast.ledger.balance.Customer.bearer;
import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.solana.Instructions.memo;
import static dev.holdfast.testchain.solana.Solana.SOL;

import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.solana.SolanaWallet;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** A registry, a treasury and a Kubo that no other test uses, and a payer on each chain. */
public final class Business implements AutoCloseable {
  public static final BigInteger TOKENS = BigInteger.TEN.pow(15);
  public static final long LAMPORTS = 1_000_000;
  public static final String NOT_A_CID = "not a CID";

  public final Stack stack = Stack.sharedParts();
  public final Evm evm = stack.newEvm().newPayer();
  public final SolanaWallet treasury = SolanaWallet.funded(stack.solana().client(), SOL);
  public final SolanaWallet payer = stack.solana().newPayer();
  public final Kubo kubo = stack.newKubo();
  private final Path archive = kubo.directory().resolve("archive");
  private final List<Daemon> daemons = new ArrayList<>();
  private final long startSlot;

  public Business() {
    Stack.restSharedDaemon();
    stack.solana().client().awaitFinality();
    startSlot = stack.solana().client().finalizedSlot() + 1;
  }

  Path archive() {
    return archive;
  }

  /** Not yet started. */
  public Daemon newDaemon(String database) {
    Daemon daemon = stack.newDaemon();
    daemons.add(daemon);
    daemon
        .config()
        .database(database)
        .singleKubo(kubo)
        .remove("archives")
        .set("archives.local.directory", archive.toString())
        .evmChain("anvil", evm)
        .set("chains.anvil.settle_interval", "0s")
        .set("chains.solana.treasury", treasury.address().toBase58())
        .set(
            "chains.solana.treasury_keypair_file",
            treasury.save(daemon.directory().resolve("treasury.json")).toString())
        .set("chains.solana.start_slot", startSlot)
        .certificates("anvil", evm)
        .set("certificates.chains.solana.trusted_issuers", List.of(treasury.address().toBase58()));
    return daemon;
  }

  public String newContent() {
    return stack.outsider().add(randomBytes(1000), "cid-version=1");
  }

  /** One payment for each subject on each chain. Returns their ids. */
  public List<String> payOnBothChains(List<String> subjects) {
    var ids = new ArrayList<String>();
    evm.payBatch(subjects, TOKENS).forEach(payment -> ids.add(Long.toString(payment.id())));
    var transfer = payer.transfer(treasury.address(), LAMPORTS);
    ids.addAll(
        payer.sendAll(
            subjects.stream().map(it -> List.of(transfer, memo("HOLDFAST:1:pin:" + it))).toList()));
    return ids;
  }

  /** Waits until there are so many payments, and each is final as accepted or refunded. */
  public static List<JsonNode> awaitSettled(Daemon daemon, int count) {
    List<JsonNode> payments =
        daemon.await(
            count + " payments to be settled",
            () ->
                daemon
                    .api()
                    .get("/v1/payments?limit=1000")
                    .orFail()
                    .json()
                    .get("results")
                    .valueStream()
                    .filter(it -> it.get("chain").asString().matches("anvil|solana"))
                    .toList(),
            all ->
                all.size() >= count
                    && all.stream()
                        .noneMatch(it -> it.get("status").asString().equals("escrowed")));
    daemon.await(
        "the outcomes to be final",
        () -> daemon.api().get("/v1/status").orFail().json().findValuesAsString("unsettled"),
        unsettled -> unsettled.stream().allMatch("0"::equals));
    return payments;
  }

  long operatorTransactions() {
    return Long.decode(
        evm.anvil().call("eth_getTransactionCount", evm.operator().address(), "latest").asString());
  }

  int treasuryTransactions() {
    stack.solana().client().awaitFinality();
    return stack
        .solana()
        .client()
        .call("getSignaturesForAddress", treasury.address().toBase58())
        .size();
  }

  /** Returns the record's hash. */
  public static String certify(Daemon daemon, String token, String chain) {
    String hash = HexFormat.of().formatHex(randomBytes(32));
    daemon
        .api()
        .http()
        .post(
            "/v1/certificates", Map.of("hash", hash, "type", "Deed", "chain", chain), bearer(token))
        .orFail();
    return hash;
  }

  public static JsonNode awaitCertificate(Daemon daemon, String hash, String state) {
    return daemon.await(
        "the certificate to be " + state,
        () -> daemon.api().get("/v1/certificates/" + hash + "/status").orFail().json(),
        status -> status.get("state").asString().equals(state));
  }

  @Override
  public void close() {
    // Not killed, which would leave an embedded database running.
    daemons.forEach(Daemon::stop);
    kubo.kill();
  }
}

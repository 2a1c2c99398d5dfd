package dev.holdfast.chain.solana;

import static dev.holdfast.testchain.solana.Instructions.memo;
import static dev.holdfast.testchain.solana.Solana.SOL;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.ledger.journal.Decision;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.SourceState;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.config.ConfigFile;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.db.DatabaseSettings;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Postgres;
import dev.holdfast.testchain.solana.Mint;
import dev.holdfast.testchain.solana.SolanaClient;
import dev.holdfast.testchain.solana.SolanaNode;
import dev.holdfast.testchain.solana.SolanaWallet;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.awaitility.Awaitility;
import org.jdbi.v3.core.Jdbi;
import org.p2p.solanaj.core.Account;
import org.p2p.solanaj.core.PublicKey;
import org.p2p.solanaj.core.TransactionInstruction;
import tools.jackson.databind.json.JsonMapper;

/**
 * A new treasury on the shared chain, followed through a proxy into real PostgreSQL. Nothing runs
 * in the background: the test turns the follower and the sender.
 */
final class FollowedTreasury implements AutoCloseable {
  static final Cid CID = Cid.of(0x55, "content".getBytes(UTF_8));
  static final String PIN = "HOLDFAST:1:pin:" + CID;
  static final long SOL_PRICE = 10_000_000;
  static final long TOKEN_PRICE = 2_000_000;

  /** What a refund costs at first: the base fee and the default priority fee. */
  static final long FEE = 10_000;

  private static final Jdbi SHARED = newDatabase();

  /** A row of the {@code payment} view. */
  record Row(
      String id,
      String kind,
      String payer,
      String refundTo,
      String token,
      long amount,
      BigInteger credit,
      Instant time,
      String status,
      String reason) {}

  final SolanaClient client = new SolanaClient(SolanaNode.sharedUrl());
  final FaultProxy proxy = FaultProxy.before(client.url());
  final SolanaWallet payer = SolanaWallet.funded(client, 10 * SOL);
  final SolanaWallet treasury = SolanaWallet.funded(client, SOL);

  private final Path directory = Directories.scratch("rig");
  private final String name = treasury.address().toBase58();
  private final Map<String, Object> settings = new HashMap<>();
  private final List<Object> tokens = new ArrayList<>();
  private Jdbi jdbi = SHARED;
  private Duration skipped = Duration.ZERO;
  private TreasurySource chain;
  private Step follower;
  private Optional<Step> sender;

  FollowedTreasury() {
    client.awaitFinality();
    tokens.add(Map.of("symbol", "SOL", "prices", prices(SOL_PRICE)));
    settings.put("rpc", List.of(proxy.url()));
    settings.put("treasury", name);
    settings.put("treasury_keypair_file", treasury.save(directory.resolve("key.json")).toString());
    // Leaves out the treasury's funding, which would be an unmatched transfer.
    settings.put("start_slot", client.finalizedSlot() + 1);
    settings.put("poll_interval", "10ms");
    settings.put("tokens", tokens);
    restart();
  }

  /** Drops all that is in memory, as a crash does. */
  void restart() {
    Path file = directory.resolve("solana.yaml");
    JsonMapper.shared().writeValue(file, settings);
    var read =
        ConfigFile.read(file, Map.of(), section -> SolanaSettings.read(name, section, section));
    chain =
        new SolanaNetwork(
                read, ((InstantSource) () -> Instant.now().plus(skipped)).withZone(ZoneOffset.UTC))
            .treasury(read);
    events().register(chain);
    follower = chain.follower(events());
    sender = chain.settler(jdbi);
  }

  void restartWithEmptyDatabase() {
    jdbi = newDatabase();
    restart();
  }

  /** A null value removes the setting. */
  void set(String key, Object value) {
    settings.put(key, value);
    restart();
  }

  /** Lists a token, in which the payer holds the supply, and opens the treasury's account. */
  Mint accept(Mint mint) {
    payer.send(mint.open(payer.address(), treasury.address()));
    return list(mint);
  }

  Mint list(Mint mint) {
    tokens.add(
        Map.of(
            "symbol",
            "T" + tokens.size(),
            "mint",
            mint.address().toBase58(),
            "prices",
            prices(TOKEN_PRICE)));
    client.awaitFinality();
    restart();
    return mint;
  }

  Mint newMint(PublicKey program) {
    return payer.createMint(new Account(), program, 6, 1_000_000_000);
  }

  TransactionInstruction sol(long lamports) {
    return payer.transfer(treasury.address(), lamports);
  }

  TransactionInstruction token(Mint mint, long amount) {
    return mint.transferChecked(payer.address(), mint.accountOf(treasury.address()), amount);
  }

  String pay(long lamports) {
    return payer.send(sol(lamports), memo(PIN));
  }

  List<String> payMany(int count) {
    return payer.sendAll(Collections.nCopies(count, List.of(sol(1000), memo(PIN))));
  }

  /** Waits for finality, and turns the follower until it has nothing more to do. */
  List<Row> follow() {
    client.awaitFinality();
    skip(Duration.ofSeconds(1));
    boolean more = true;
    while (more) {
      more = follower.step();
    }
    return payments();
  }

  boolean turnFollower() {
    return follower.step();
  }

  void turnSender() {
    skip(Duration.ofSeconds(1));
    sender.ifPresent(Step::step);
  }

  /** Turns both, through outages, until the condition holds. */
  void runUntil(String what, BooleanSupplier condition) {
    until(
        what,
        () -> {
          turnQuietly(this::turnFollower);
          turnQuietly(this::turnSender);
          return condition.getAsBoolean();
        });
  }

  /** Runs for long enough that anything signed so far has expired and could be replaced. */
  void runPastExpiry() {
    var expiry = CompletableFuture.runAsync(client::awaitBlockhashExpiry);
    runUntil("blockhashes to expire", expiry::isDone);
    var turns = new AtomicInteger();
    runUntil("a few more turns", () -> turns.incrementAndGet() > 6);
  }

  void awaitRefunded(String id) {
    runUntil("the refund", () -> payment(id).status().equals("refunded"));
  }

  /** Follows the payment and gives the verdict that the ledger would. */
  String reject(String id) {
    follow();
    jdbi.useHandle(
        db -> {
          long row =
              db.select("SELECT event_id FROM payment WHERE chain = ? AND payment_id = ?", name, id)
                  .mapTo(long.class)
                  .one();
          Decisions.record(db, Map.of(row, new Decision.Reject("UNAVAILABLE", "nobody has it")));
        });
    return id;
  }

  /** Accepts it after all, as the ledger would if its content were pinned now. */
  void overturn(String id) {
    var accept = new Decision.Accept(1, Instant.now());
    jdbi.useHandle(
        db -> Decisions.overturn(db, Map.of(Long.valueOf(refund(id, "event_id")), accept)));
  }

  List<Row> payments() {
    return jdbi.withHandle(
        db ->
            db.select("SELECT * FROM payment WHERE chain = ? ORDER BY position", name)
                .map(
                    (row, _) ->
                        new Row(
                            row.getString("payment_id"),
                            row.getString("kind"),
                            row.getString("payer"),
                            row.getString("refund_to"),
                            row.getString("token"),
                            row.getLong("amount"),
                            Rows.integer(row, "byte_seconds"),
                            Rows.instant(row, "time"),
                            row.getString("status"),
                            row.getString("reason")))
                .list());
  }

  Row payment(String id) {
    return payments().stream().filter(it -> it.id().equals(id)).findAny().orElseThrow();
  }

  /** A column of the payment's row in {@code solana_refund}, or "" if it is not set. */
  String refund(String id, String column) {
    String sql =
        "SELECT "
            + column
            + "::text FROM solana_refund JOIN payment USING (event_id) WHERE chain = ? AND payment_id = ?";
    return jdbi.withHandle(db -> db.select(sql, name, id).mapTo(String.class).findOne().orElse(""));
  }

  SourceState state() {
    return events().state(name);
  }

  Journal events() {
    return new Journal(jdbi);
  }

  TreasurySource chain() {
    return chain;
  }

  /** Moves the daemon's clock, and with it every back-off, forward. */
  void skip(Duration time) {
    skipped = skipped.plus(time);
  }

  @Override
  public void close() {
    proxy.close();
  }

  private static void until(String what, BooleanSupplier condition) {
    // A real validator's blockhashes last over a minute.
    var patience = Duration.ofMinutes(System.getenv("HOLDFAST_TEST_SOLANA_RPC") == null ? 1 : 5);
    Awaitility.await(what)
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(10))
        .atMost(patience)
        .until(condition::getAsBoolean);
  }

  private static void turnQuietly(Runnable turn) {
    try {
      turn.run();
    } catch (Outage injected) {
      // The loop that runs a step in the daemon tries again too.
    }
  }

  private static List<Object> prices(long price) {
    return List.of(Map.of("from", "2020-01-01", "price", price));
  }

  private static Jdbi newDatabase() {
    var database = new Database(DatabaseSettings.of(Postgres.shared().newDatabase()));
    database.migrate();
    return database.jdbi();
  }
}

package dev.holdfast.chain.evm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.chain.source.ManualClock;
import dev.holdfast.ledger.journal.Decision;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.SourceState;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.config.ConfigFile;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.db.DatabaseSettings;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import dev.holdfast.testchain.Anvil;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Postgres;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jdbi.v3.core.Jdbi;
import tools.jackson.databind.json.JsonMapper;

/**
 * A new registry on a real anvil, followed through a proxy into real PostgreSQL. Nothing runs in
 * the background: the test mines, and turns the follower and the sender.
 */
final class FollowedRegistry implements AutoCloseable {
  static final String CID = Cid.of(0x55, "content".getBytes(UTF_8)).toString();
  static final Decision ACCEPT = new Decision.Accept(1000, Instant.parse("2040-01-01T00:00:00Z"));
  static final Decision REJECT = new Decision.Reject("UNAVAILABLE", "nobody has it");

  private static final Anvil ANVIL = newAnvil();
  private static final Jdbi JDBI = newDatabase();

  final String name = "c" + UUID.randomUUID().toString().substring(0, 8);
  final Anvil anvil = ANVIL;
  final Jdbi jdbi = JDBI;
  final Journal store = new Journal(jdbi);
  final Evm evm = Evm.deploy(anvil, name, _ -> 0);
  final FaultProxy proxy = FaultProxy.before(anvil.url());
  final FaultProxy spare = FaultProxy.before(anvil.url());
  final ManualClock clock = new ManualClock();

  RegistrySource chain;
  Step follower;
  Step sender;

  private final Path file = anvil.directory().resolve(name + ".yaml");
  private final Map<String, Object> settings = new HashMap<>();

  FollowedRegistry() {
    settings.put("rpc", List.of(proxy.url()));
    settings.put("chain_id", anvil.chainId());
    settings.put("registry", evm.deployment().registry());
    settings.put("start_block", evm.deployment().startBlock());
    settings.put("confirmations", 1);
    settings.put("operator_key_file", evm.operatorKeyFile().toString());
    settings.put("settle_interval", "0s");
    restart();
  }

  /** Drops all that is in memory, as a crash does. */
  void restart() {
    JsonMapper.shared().writeValue(file, settings);
    chain = ConfigFile.read(file, Map.of(), it -> EvmChains.read(name, it, clock));
    store.register(chain);
    follower = chain.follower(store);
    sender = chain.settler(jdbi).orElseThrow();
  }

  void set(String key, Object value) {
    settings.put(key, value);
    restart();
  }

  void useSpare() {
    set("rpc", List.of(proxy.url(), spare.url()));
  }

  Evm.Payment pay(long amount) {
    return evm.pay(CID, BigInteger.valueOf(amount));
  }

  /** Turns the follower until it has read everything. Any failure is the test's. */
  SourceState follow() {
    for (int turns = 0; follower.step(); turns++) {
      assertThat(turns).as("turns of the follower").isLessThan(100);
    }
    return state();
  }

  /** The same through outages, as the daemon's loop does. */
  SourceState followThroughFaults() {
    for (int turns = 0; turn(follower); turns++) {
      assertThat(turns).as("turns of the follower; %s", state().error()).isLessThan(30);
    }
    return state();
  }

  /** Returns whether the step failed or has more to do. */
  boolean turn(Step step) {
    try {
      return step.step();
    } catch (Outage injected) {
      clock.skip(Duration.ofSeconds(1));
      return true;
    }
  }

  SourceState finalizeAll() {
    anvil.mine(Anvil.FINALITY_BLOCKS);
    return follow();
  }

  /** Makes the payments so far final, and gives each undecided one this verdict. */
  void decide(Decision decision) {
    finalizeAll();
    jdbi.useHandle(
        db ->
            Decisions.record(
                db,
                db.select("SELECT event_id FROM payment WHERE chain = ?", name)
                    .mapTo(Long.class)
                    .collectToMap(id -> id, _ -> decision)));
  }

  /** Runs the chain, the follower and the sender until every verdict is final on the chain. */
  void settle() {
    for (int turns = 0; new Decisions(jdbi).unsettled(name) > 0; turns++) {
      assertThat(turns).as("turns of the sender").isLessThan(40);
      turn(sender);
      anvil.mine(1);
      turn(follower);
    }
  }

  SourceState state() {
    return store.state(name);
  }

  List<Long> amounts() {
    return store.events(name).stream()
        .filter(event -> event.fact() instanceof JournalEntry.Paid)
        .map(event -> ((JournalEntry.Paid) event.fact()).amount().longValue())
        .toList();
  }

  /** A column of this chain's rows in a table, as text. */
  List<String> column(String table, String column, String order) {
    String sql =
        "SELECT %s::text FROM %s WHERE chain = ? ORDER BY %s".formatted(column, table, order);
    return jdbi.withHandle(db -> db.select(sql, name).mapTo(String.class).list());
  }

  List<String> statuses() {
    return column("payment", "status", "position");
  }

  long operatorTransactions() {
    return Long.decode(
        anvil.call("eth_getTransactionCount", evm.operator().address(), "latest").asString());
  }

  static String error(int code, String message) {
    return JsonMapper.shared()
        .writeValueAsString(Map.of("id", 1, "error", Map.of("code", code, "message", message)));
  }

  @Override
  public void close() {
    anvil.call("anvil_dropAllTransactions");
    proxy.close();
    spare.close();
  }

  private static Anvil newAnvil() {
    var anvil = new Anvil(Directories.scratch("anvil"), Anvil.Mining.MANUAL);
    Runtime.getRuntime().addShutdownHook(new Thread(anvil::stop));
    anvil.start();
    return anvil;
  }

  private static Jdbi newDatabase() {
    var database = new Database(DatabaseSettings.of(Postgres.shared().newDatabase()));
    database.migrate();
    return database.jdbi();
  }
}

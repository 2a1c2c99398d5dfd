package dev.holdfast.ledger.bookkeeper;

import dev.holdfast.chain.source.ManualClock;
import dev.holdfast.ledger.eventlog.EventLog;
import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.JournalWriter;
import dev.holdfast.ledger.journal.Progress;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.db.Database;
import dev.holdfast.serve.eventstream.SampleEvents;
import dev.holdfast.testchain.Samples;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.jdbi.v3.core.Jdbi;

/** A real bookkeeper and database, where the test plays the chain {@code evm} and the keeper. */
public final class Books implements AutoCloseable {
  public static final String TOKEN = "0x" + "7".repeat(40);
  static final Duration LEAD = Duration.ofDays(2);
  private static final int SIZE = 1 << 20;
  private static final Policy POLICY =
      new Policy(Duration.ofSeconds(1), Duration.ofDays(7), Duration.ofDays(1), 1L << 40, 100);

  public final ManualClock clock = new ManualClock();
  final List<Duration> timesToPin = new ArrayList<>();
  private final Database database = SampleEvents.newDatabase();
  private final Bookkeeper bookkeeper =
      new Bookkeeper(jdbi(), POLICY, _ -> Optional.empty(), timesToPin::add, clock);
  private long read;

  public Books() {
    execute("INSERT INTO chain (name, identity, escrow) VALUES ('evm', 'evm', true)");
  }

  public static String newCid() {
    return Cid.of(Codec.RAW, Samples.randomBytes(32)).toString();
  }

  public Jdbi jdbi() {
    return database.jdbi();
  }

  public void execute(String sql, Object... arguments) {
    jdbi().useHandle(db -> db.execute(sql, arguments));
  }

  /** Confirmed and not yet final. The amount is the number of days. Returns the payment's id. */
  public String pay(String cid, int days) {
    return pay("evm", days, new Purpose.Pin(Cid.parse(cid), false));
  }

  public String pay(String chain, int days, Purpose purpose) {
    String id = UUID.randomUUID().toString();
    var credit = ByteSeconds.of(SIZE, days * 86_400L);
    put(
        chain,
        new JournalEntry.Paid(
            id, "payer", "payer", TOKEN, BigInteger.valueOf(days), credit, purpose));
    return id;
  }

  public void put(String chain, JournalEntry.Fact fact) {
    write(
        chain,
        writer -> {
          long at = writer.lastPosition() + 1;
          writer.put(
              List.of(new JournalEntry(at, at, "tx" + at, clock.instant(), fact.toString(), fact)));
          long finalPosition = writer.progress().finalPosition();
          writer.advance(new Progress(at, at, finalPosition, at, finalPosition, clock.instant()));
        });
  }

  public void makeFinal(String chain) {
    write(
        chain,
        writer -> {
          long at = writer.lastPosition();
          writer.advance(new Progress(at, at, at, at, at, clock.instant()));
        });
  }

  public void write(String chain, Consumer<JournalWriter> changes) {
    new Journal(jdbi()).overwrite(chain, changes);
  }

  /** Writes what the keeper would, once the bookkeeper has asked for the content. */
  void observe(String cid, String assignments) {
    review();
    execute("UPDATE content SET " + assignments + ", review_at = '-infinity' WHERE cid = ?", cid);
  }

  void complete(String cid) {
    observe(
        cid,
        "size = %d, archived = true, replicated = true, pinned_at = coalesce(pinned_at, '%s')"
            .formatted(SIZE, clock.instant()));
  }

  public void fail(String cid, String code) {
    observe(cid, "failure_code = '" + code + "', failure = 'No.', failed_demand = demand");
  }

  public void review() {
    boolean more = true;
    while (more) {
      more = bookkeeper.step();
    }
  }

  /**
   * The types of the events about a CID since the last call, once all that is due has been done.
   */
  List<String> news(String cid) {
    review();
    new ExpiryWarnings(jdbi(), LEAD, clock).step();
    List<EventLog.Entry> entries = jdbi().withHandle(db -> EventLog.after(db, read)).entries();
    read = entries.isEmpty() ? read : entries.getLast().id();
    return entries.stream()
        .filter(entry -> cid.equals(entry.cid()))
        .map(entry -> entry.type().toString())
        .toList();
  }

  @Override
  public void close() {
    database.close();
  }
}

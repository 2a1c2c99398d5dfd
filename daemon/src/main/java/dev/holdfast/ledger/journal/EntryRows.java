package dev.holdfast.ledger.journal;

import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.JournalEntry.Accepted;
import dev.holdfast.ledger.journal.JournalEntry.Paid;
import dev.holdfast.ledger.journal.JournalEntry.Refunded;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Columns;
import dev.holdfast.platform.db.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Maps events to and from the rows of {@code chain_event}. */
final class EntryRows {
  private EntryRows() {}

  static void insert(Handle db, String chain, List<JournalEntry> events) {
    new Columns<>(events)
        .with("chain", _ -> chain)
        .with("position", JournalEntry::position)
        .with("block", JournalEntry::block)
        .with("transaction", JournalEntry::transaction)
        .with("time", JournalEntry::time)
        .with("fingerprint", JournalEntry::fingerprint)
        .with("kind", event -> kind(event.fact()))
        .with("payment_id", event -> event.fact().id())
        .with("payer", ofPayment(Paid::payer))
        .with("refund_to", ofPayment(Paid::refundTo))
        .with("token", ofPayment(Paid::token))
        .with("amount", ofPayment(Paid::amount))
        .with("byte_seconds", ofPayment(Paid::credit))
        .with("cid", ofPayment(paid -> root(paid.purpose())))
        .with(
            "seconds",
            ofPayment(paid -> paid.purpose() instanceof Purpose.Keep keep ? keep.seconds() : null))
        .with("subject", ofPayment(paid -> subject(paid.purpose())))
        .with("reason", event -> reason(event.fact()))
        .copyInto(db, "chain_event");
  }

  /** How many of these events, from the first on, are stored as they are. */
  static int countStored(Handle db, String chain, List<JournalEntry> events) {
    Map<Long, String> stored =
        db.select(
                "SELECT position, fingerprint FROM chain_event WHERE chain = ? AND position BETWEEN ? AND ?",
                chain,
                events.getFirst().position(),
                events.getLast().position())
            .map((row, _) -> Map.entry(row.getLong(1), row.getString(2)))
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    return (int)
        events.stream()
            .takeWhile(event -> event.fingerprint().equals(stored.get(event.position())))
            .count();
  }

  static JournalEntry event(ResultSet row) throws SQLException {
    String id = row.getString("payment_id");
    return new JournalEntry(
        row.getLong("position"),
        row.getLong("block"),
        row.getString("transaction"),
        Rows.instant(row, "time"),
        row.getString("fingerprint"),
        switch (row.getString("kind")) {
          case "accepted" -> new Accepted(id);
          case "refunded" -> new Refunded(id, row.getString("reason"));
          default -> paid(row);
        });
  }

  static Paid paid(ResultSet row) throws SQLException {
    String kind = row.getString("kind");
    Purpose purpose =
        switch (kind) {
          case "pin", "parse" ->
              new Purpose.Pin(Cid.parseBare(row.getString("cid")), kind.equals("parse"));
          case "keep" ->
              new Purpose.Keep(Cid.parseBare(row.getString("cid")), row.getLong("seconds"));
          case "invalid" -> new Purpose.Invalid(row.getString("subject"), row.getString("reason"));
          case "deposit" -> new Purpose.Deposit(row.getString("subject"));
          default -> new Purpose.Unmatched(row.getString("subject"), row.getString("reason"));
        };
    return new Paid(
        row.getString("payment_id"),
        row.getString("payer"),
        row.getString("refund_to"),
        row.getString("token"),
        Rows.integer(row, "amount"),
        new ByteSeconds(Rows.integer(row, "byte_seconds")),
        purpose);
  }

  private static Function<JournalEntry, @Nullable Object> ofPayment(
      Function<Paid, @Nullable Object> field) {
    return event -> event.fact() instanceof Paid paid ? field.apply(paid) : null;
  }

  private static String kind(JournalEntry.Fact fact) {
    return switch (fact) {
      case Accepted _ -> "accepted";
      case Refunded _ -> "refunded";
      case Paid paid -> paid.purpose().kind();
    };
  }

  private static @Nullable Cid root(Purpose purpose) {
    return switch (purpose) {
      case Purpose.Pin pin -> pin.cid();
      case Purpose.Keep keep -> keep.cid();
      default -> null;
    };
  }

  private static @Nullable String subject(Purpose purpose) {
    return switch (purpose) {
      case Purpose.Pin _, Purpose.Keep _ -> null;
      case Purpose.Invalid invalid -> invalid.text();
      case Purpose.Deposit deposit -> deposit.wallet();
      case Purpose.Unmatched unmatched -> unmatched.text();
    };
  }

  private static @Nullable String reason(JournalEntry.Fact fact) {
    return switch (fact) {
      case Refunded refunded -> refunded.reason();
      case Paid paid when paid.purpose() instanceof Purpose.Invalid invalid -> invalid.reason();
      case Paid paid when paid.purpose() instanceof Purpose.Unmatched other -> other.reason();
      default -> null;
    };
  }
}

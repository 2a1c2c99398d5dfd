package dev.holdfast.content;

import dev.holdfast.cid.Cid;
import java.util.Optional;
import java.util.function.Consumer;
import org.jdbi.v3.core.Jdbi;

/** Looks payments up, whatever became of them. */
public final class Payments {
  /** Empty fields match everything. The status {@code owed} means rejected and not yet refunded. */
  public record Filter(
      Optional<String> chain,
      Optional<String> payer,
      Optional<Cid> cid,
      Optional<String> transaction,
      Optional<String> kind,
      Optional<String> status) {}

  private final Jdbi jdbi;

  public Payments(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

  public Optional<Payment> find(String chain, String id) {
    return jdbi.withHandle(
        db ->
            db.select("SELECT * FROM payment WHERE chain = ? AND payment_id = ?", chain, id)
                .map((row, _) -> Payment.read(row))
                .findOne());
  }

  /** Newest first. */
  public Page<Payment> list(Filter filter, Paging paging) {
    Optional<String> owed = filter.status().filter("owed"::equals);
    var where =
        new Conditions()
            .and("chain = ?", filter.chain())
            .and("payer = ?", filter.payer())
            .and("cid = ?", filter.cid().map(Cid::toString))
            .and("transaction = ?", filter.transaction())
            .and("kind = ?", filter.kind())
            .and("status = ? AND NOT accept", owed.map(_ -> "escrowed"))
            .and("status = ?", filter.status().filter(_ -> owed.isEmpty()));
    return jdbi.withHandle(
        db -> paging.read(db, "payment", "event_id", where, (row, _) -> Payment.read(row)));
  }

  /** Streams every payment, oldest first, from one snapshot. */
  public void forEach(Consumer<Payment> action) {
    jdbi.useTransaction(
        db -> {
          db.execute("SET LOCAL idle_in_transaction_session_timeout = 0");
          db.select("SELECT * FROM payment ORDER BY time, chain, position")
              .setFetchSize(1000)
              .map((row, _) -> Payment.read(row))
              .forEach(action);
        });
  }
}

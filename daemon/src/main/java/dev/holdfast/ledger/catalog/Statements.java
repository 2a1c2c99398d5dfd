package dev.holdfast.ledger.catalog;

import dev.holdfast.ledger.bookkeeper.CoveringPayments;
import dev.holdfast.ledger.content.State;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Rows;
import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;

/** Reads a root's state, grants and copies from one snapshot, so that they agree. */
public record Statements(Jdbi jdbi, Clock clock) {

  public Optional<Statement> about(Cid cid) {
    // Jdbi gives the catalog this thread's open handle, and so this snapshot.
    return jdbi.inTransaction(
        TransactionIsolationLevel.REPEATABLE_READ,
        db -> new Catalog(jdbi, clock).find(cid).map(content -> read(db, content)));
  }

  private Statement read(Handle db, Content content) {
    long id =
        db.select("SELECT id FROM root WHERE cid = ?", content.cid().toString())
            .mapTo(Long.class)
            .one();
    List<Statement.Earned> grants = grants(db, id);
    Optional<Instant> paidUntil =
        Ledger.paidUntil(grants.stream().map(Statement.Earned::grant).toList());
    return db.select(
            """
            SELECT replicas_checked_at, archive_checked_at,
              CASE WHEN archive_checked_at IS NOT NULL THEN car_sha256 END AS car_sha256
            FROM root WHERE id = ?
            """,
            id)
        .map(
            (row, _) ->
                new Statement(
                    state(content.state(), paidUntil),
                    content.size(),
                    paidUntil.orElse(null),
                    grants,
                    content.replicas(),
                    Rows.nullableInstant(row, "replicas_checked_at"),
                    row.getString("car_sha256"),
                    Rows.nullableInstant(row, "archive_checked_at")))
        .one();
  }

  /** The stored state trails a refund or a reorganisation by a moment. The grants do not. */
  private State state(State stored, Optional<Instant> paidUntil) {
    if (stored != State.PINNED || paidUntil.filter(clock.instant()::isBefore).isPresent()) {
      return stored;
    }
    return paidUntil.isPresent() ? State.EXPIRED : State.FAILED;
  }

  private static List<Statement.Earned> grants(Handle db, long contentId) {
    return CoveringPayments.load(db, List.of(contentId)).getOrDefault(contentId, List.of()).stream()
        .flatMap(
            payment ->
                payment
                    .grant()
                    .map(grant -> new Statement.Earned(payment.paymentId(), grant))
                    .stream())
        .sorted(Comparator.comparing(Statement.Earned::grant))
        .toList();
  }
}

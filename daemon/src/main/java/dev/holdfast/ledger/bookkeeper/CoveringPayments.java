package dev.holdfast.ledger.bookkeeper;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.holdfast.ledger.content.ObservedRoot;
import dev.holdfast.ledger.content.Reviews;
import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.db.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jdbi.v3.core.Handle;

/** Loads the payments that bear on a set of roots: their own, and their descriptors'. */
public final class CoveringPayments {
  private CoveringPayments() {}

  /** By content id. Content with no payment is left out. */
  public static Map<Long, List<CoveringPayment>> load(Handle db, List<Long> contentIds) {
    Map<Long, List<ObservedRoot>> groups = Reviews.groups(db, contentIds);
    Set<Long> asked = Set.copyOf(contentIds);
    var payments = new HashMap<Long, List<CoveringPayment>>();
    db.createQuery(
            """
            SELECT c.id AS root_id, p.event_id, p.payment_id, p.chain, p.position, p.time, p.byte_seconds, p.seconds, p.kind,
                   p.confirmed, p.final, p.status, p.accept, p.decision_code, p.decision_reason,
              CASE WHEN NOT p.accept AND p.status = 'escrowed'
                THEN EXISTS (SELECT FROM revocable_rejection WHERE event_id = p.event_id) END AS revocable
            FROM root c JOIN payment p ON p.cid = c.cid WHERE c.id = ANY(:roots)
            """)
        .bindArray("roots", Long.class, groups.keySet())
        .map((row, _) -> payment(row, requireNonNull(groups.get(row.getLong("root_id")))))
        .forEach(
            payment ->
                payment.roots().stream()
                    .filter(root -> asked.contains(root.id()))
                    .forEach(
                        root ->
                            payments
                                .computeIfAbsent(root.id(), _ -> new ArrayList<>())
                                .add(payment)));
    return payments;
  }

  private static CoveringPayment payment(ResultSet row, List<ObservedRoot> group)
      throws SQLException {
    boolean parse = row.getString("kind").equals("parse");
    Reason rejection = Reason.read(row, "decision_code", "decision_reason");
    CoveringPayment.Standing standing =
        switch (row.getString("status")) {
          case "refunded" -> CoveringPayment.Standing.REFUNDED;
          case "accepted" -> CoveringPayment.Standing.ACCEPTED;
          default ->
              row.getBoolean("revocable")
                  ? CoveringPayment.Standing.REVOCABLE
                  : rejection != null
                      ? CoveringPayment.Standing.REJECTED
                      : row.getBoolean("accept")
                          ? CoveringPayment.Standing.ACCEPTED
                          : CoveringPayment.Standing.UNDECIDED;
        };
    return new CoveringPayment(
        row.getLong("event_id"),
        row.getString("payment_id"),
        row.getString("chain"),
        row.getLong("position"),
        Rows.instant(row, "time"),
        new ByteSeconds(Rows.integer(row, "byte_seconds")),
        requireNonNullElse(Rows.nullableLong(row, "seconds"), Long.MAX_VALUE),
        parse,
        row.getBoolean("confirmed"),
        row.getBoolean("final"),
        standing,
        switch (standing) {
          case REFUNDED -> requireNonNullElse(rejection, Reason.REFUNDED);
          case REJECTED, REVOCABLE -> rejection;
          case ACCEPTED, UNDECIDED -> null;
        },
        parse ? group : group.subList(0, 1));
  }
}

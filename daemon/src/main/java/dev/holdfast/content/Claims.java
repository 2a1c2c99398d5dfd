package dev.holdfast.content;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.holdfast.db.Rows;
import dev.holdfast.ledger.ByteSeconds;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;

/** Loads the payments that bear on a set of roots: their own, and their descriptors'. */
final class Claims {
  private Claims() {}

  /** By content id. Content with no payment is left out. */
  static Map<Long, List<Claim>> load(Handle db, List<Long> contentIds) {
    Map<Long, List<Holding>> groups = groups(db, contentIds);
    Set<Long> asked = Set.copyOf(contentIds);
    var claims = new HashMap<Long, List<Claim>>();
    db.createQuery(
            """
            SELECT c.id AS root_id, p.event_id, p.chain, p.position, p.time, p.byte_seconds, p.seconds, p.kind,
                   p.confirmed, p.final, p.status, p.accept, p.decision_code, p.decision_reason
            FROM content c JOIN payment p ON p.cid = c.cid WHERE c.id = ANY(:roots)
            """)
        .bindArray("roots", Long.class, groups.keySet())
        .map((row, _) -> claim(row, requireNonNull(groups.get(row.getLong("root_id")))))
        .forEach(
            claim ->
                claim.roots().stream()
                    .filter(root -> asked.contains(root.id()))
                    .forEach(
                        root ->
                            claims.computeIfAbsent(root.id(), _ -> new ArrayList<>()).add(claim)));
    return claims;
  }

  /** Each of these roots and of their descriptors, followed by its own members. */
  private static Map<Long, List<Holding>> groups(Handle db, List<Long> contentIds) {
    return db.createQuery(
            """
            WITH root AS (
              SELECT unnest(:ids) AS id
              UNION SELECT root_id FROM content_member WHERE member_id = ANY(:ids))
            SELECT g.root_id, c.* FROM (
              SELECT id AS root_id, id AS member_id, 0 AS ordinal FROM root
              UNION ALL SELECT m.* FROM root JOIN content_member m ON m.root_id = root.id) g
            JOIN content c ON c.id = g.member_id ORDER BY g.ordinal
            """)
        .bindArray("ids", Long.class, contentIds)
        .map((row, _) -> Map.entry(row.getLong("root_id"), Holding.read(row)))
        .collect(
            Collectors.groupingBy(
                Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
  }

  private static Claim claim(ResultSet row, List<Holding> group) throws SQLException {
    boolean parse = row.getString("kind").equals("parse");
    Reason rejection = Reason.read(row, "decision_code", "decision_reason");
    Claim.Standing standing =
        switch (row.getString("status")) {
          case "refunded" -> Claim.Standing.REFUNDED;
          case "accepted" -> Claim.Standing.ACCEPTED;
          default ->
              rejection != null
                  ? Claim.Standing.REJECTED
                  : row.getBoolean("accept") ? Claim.Standing.ACCEPTED : Claim.Standing.UNDECIDED;
        };
    return new Claim(
        row.getLong("event_id"),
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
          case REJECTED -> rejection;
          case ACCEPTED, UNDECIDED -> null;
        },
        parse ? group : group.subList(0, 1));
  }
}

package dev.holdfast.ledger.catalog;

import dev.holdfast.ledger.content.State;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.ledger.journal.Payment;
import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Page;
import dev.holdfast.platform.db.Paging;
import dev.holdfast.platform.db.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/**
 * Looks content up. The stored state is corrected wherever it could overstate, by clock or copy.
 */
public record Catalog(Jdbi jdbi, Clock clock) {
  private static final int PAYMENTS_OF_ONE = 1_000;
  private static final int PAYMENTS_IN_LIST = 10;

  /** The payments that cover content {@code c}: its own, and those for its descriptors. */
  public static final String COVERS =
      """
      SELECT p.* FROM payment p WHERE p.cid = c.cid
      UNION ALL SELECT p.* FROM root_member m JOIN root r ON r.id = m.root_id
        JOIN payment p ON p.cid = r.cid AND p.kind = 'parse' WHERE m.member_id = c.id
      """;

  /** Empty fields match everything. {@code text} is the start of a base32 CID. */
  public record Filter(
      Optional<State> state,
      Optional<String> payer,
      Optional<String> chain,
      Optional<Instant> expiresAfter,
      Optional<Instant> expiresBefore,
      Optional<String> text,
      Search search) {}

  private record Row(
      long id,
      String cid,
      @Nullable Long size,
      State state,
      @Nullable Reason reason,
      @Nullable Instant paidUntil,
      int replicas,
      boolean archived,
      Instant createdAt,
      boolean upToDate,
      @Nullable String mediaType,
      List<Cid> members) {}

  private record Covering(long count, Payment payment) {}

  public Optional<Content> find(Cid cid) {
    return jdbi.withHandle(
        db -> {
          List<Row> rows =
              db.select("SELECT * FROM root WHERE cid = ?", cid.toString())
                  .map((row, _) -> row(row))
                  .list();
          return complete(db, rows, PAYMENTS_OF_ONE).stream().findAny();
        });
  }

  /** Newest first. */
  public Page<Content> list(Filter filter, Paging paging) {
    var where =
        filter
            .search()
            .conditions()
            .and("state = ?", filter.state().map(State::toString))
            .and(
                "paid_until > ? AND kept",
                filter.state().filter(State.PINNED::equals).map(_ -> clock.instant()))
            .and("cid IN (SELECT cid FROM journal_entry WHERE payer = ?)", filter.payer())
            .and("cid IN (SELECT cid FROM journal_entry WHERE chain = ?)", filter.chain())
            .and("paid_until > ?", filter.expiresAfter())
            .and("paid_until < ?", filter.expiresBefore())
            .and("starts_with(cid, ?)", filter.text());
    return jdbi.withHandle(
        db -> {
          Page<Row> page = paging.read(db, "root", "id", where, (row, _) -> row(row));
          return new Page<>(
              page.count(),
              page.estimated(),
              complete(db, page.results(), PAYMENTS_IN_LIST),
              page.next());
        });
  }

  private Row row(ResultSet row) throws SQLException {

    State state = State.parse(row.getString("state"));
    Reason reason = Reason.read(row, "reason_code", "reason");
    Instant paidUntil = Rows.nullableInstant(row, "paid_until");
    if (state == State.PINNED && paidUntil != null && !paidUntil.isAfter(clock.instant())) {
      state = State.EXPIRED;
      reason = Reason.expired(paidUntil);
    } else if (state == State.PINNED && !row.getBoolean("kept")) {
      state = State.FETCHING;
      reason = Reason.REPAIRING;
    } else if (state != State.PINNED && reason == null) {
      reason =
          switch (state) {
            case FETCHING -> Reason.FETCHING;
            case STAGED -> Reason.staged(Rows.nullableInstant(row, "staged_until"));
            default -> Reason.CONFIRMING;
          };
    }
    return new Row(
        row.getLong("id"),
        row.getString("cid"),
        Rows.nullableLong(row, "size"),
        state,
        reason,
        paidUntil,
        row.getInt("replicas"),
        row.getBoolean("archived"),
        Rows.instant(row, "created_at"),
        row.getBoolean("up_to_date"),
        row.getString("media_type"),
        Rows.cids(row, "members"));
  }

  private static List<Content> complete(Handle db, List<Row> rows, int mostPayments) {
    if (rows.isEmpty()) {
      return List.of();
    }
    List<Long> ids = rows.stream().map(Row::id).toList();
    Map<Long, List<Covering>> payments =
        db.createQuery(
                "SELECT c.id AS content_id, p.* FROM root c, LATERAL (SELECT *, count(*) OVER () AS total FROM ("
                    + COVERS
                    + ") p ORDER BY time DESC, chain DESC, position DESC LIMIT :most) p"
                    + " WHERE c.id = ANY(:ids) ORDER BY time, chain, position")
            .bindArray("ids", Long.class, ids)
            .bind("most", mostPayments)
            .map(
                (row, _) ->
                    Map.entry(
                        row.getLong("content_id"),
                        new Covering(row.getLong("total"), Payment.read(row))))
            .collect(Rows.groupedByKey());

    Map<String, Ownership> owners = Ownership.of(db, rows.stream().map(Row::cid).toList());
    return rows.stream()
        .map(row -> content(row, owners.get(row.cid()), payments.getOrDefault(row.id(), List.of())))
        .toList();
  }

  private static Content content(Row row, @Nullable Ownership ownership, List<Covering> payments) {
    Long size = row.size();
    Reason reason = row.reason();
    return new Content(
        Cid.parseBare(row.cid()),
        row.state(),
        reason == null ? null : reason.code(),
        reason == null ? null : reason.text(),
        size,
        size == null ? null : Ledger.billableSize(size),
        row.paidUntil(),
        row.replicas(),
        row.archived(),
        row.createdAt(),
        row.upToDate(),
        row.mediaType(),
        ownership,
        row.members(),
        payments.isEmpty() ? 0 : payments.getFirst().count(),
        payments.stream().map(Covering::payment).toList());
  }
}

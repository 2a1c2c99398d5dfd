package dev.holdfast.ledger.balance;

import dev.holdfast.ledger.balance.PinRequest.Status;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Json;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jdbi.v3.core.Jdbi;
import tools.jackson.core.type.TypeReference;

/** Reads a wallet's pin requests. A status is worked out as it is read, so it cannot go stale. */
public record PinSearch(Jdbi jdbi, Clock clock) {
  private static final int META_PER_PAGE = 4 << 20;

  private static final String REQUESTS =
      """
      (SELECT r.*, c.blocked, CASE
         WHEN r.failure_code IS NOT NULL OR c.blocked IS NOT NULL THEN 'failed'
         WHEN r.covered_until > :now AND c.state = 'pinned' AND c.paid_until > :now
           AND c.kept THEN 'pinned'
         WHEN r.covered_until > :now OR r.due_at IS NULL THEN 'pinning'
         WHEN r.covered_until IS NOT NULL AND r.starved THEN 'failed'
         ELSE 'queued' END AS status
       FROM pin_request r LEFT JOIN root c ON c.cid = r.cid WHERE r.wallet = :wallet) r
      """;

  private static final Reason WAITING =
      new Reason(
          "WAITING_FOR_CREDIT",
          "It waits for a deposit to become final, or for credit that other pins have reserved.");
  private static final Reason FETCHING =
      new Reason("FETCHING", "It is being fetched and copied. Keep it online until it is pinned.");
  private static final Reason LAPSED =
      new Reason(
          Funds.INSUFFICIENT,
          "The balance ran out. A deposit within the grace period resumes this pin.");

  public record Name(String text, boolean partial, boolean ignoreCase) {}

  /** No {@code cids} means any. Both times are exclusive. */
  public record Filter(
      Set<Status> statuses,
      Set<Cid> cids,
      Optional<Name> name,
      Optional<Instant> before,
      Optional<Instant> after,
      Map<String, String> meta) {}

  /** {@code count} is of all that match. */
  public record Found(long count, List<PinRequest> newest) {}

  /** 404 also for another wallet's request. */
  public PinRequest get(Wallet wallet, UUID id) {
    return jdbi.withHandle(
            db ->
                db.createQuery("SELECT * FROM " + REQUESTS + "WHERE request_id = :id")
                    .bind("now", clock.instant())
                    .bind("wallet", wallet.address())
                    .bind("id", id)
                    .map((row, _) -> read(row))
                    .findOne())
        .orElseThrow(PinSearch::notFound);
  }

  public Found list(Wallet wallet, Filter filter, int limit) {
    Name name = filter.name().orElse(new Name("", true, false));
    // A page ends early where its metadata would fill memory. Clients go on from its last pin.
    String sql =
        """
        WITH page AS (
          SELECT id, count(*) OVER () AS total FROM %1$s
          WHERE status = ANY(:statuses) AND (:anyCid OR cid = ANY(:cids)) AND meta @> :meta::jsonb
            AND created < :before AND created > :after AND (:anyName OR %2$s)
          ORDER BY created DESC LIMIT :limit)
        SELECT * FROM (
          SELECT *, sum(octet_length(meta::text)) OVER (ORDER BY created DESC) AS bytes
          FROM page JOIN %1$s USING (id)) sized
        WHERE bytes <= :mostBytes ORDER BY created DESC
        """
            .formatted(REQUESTS, condition(name));
    List<Map.Entry<Long, PinRequest>> rows =
        jdbi.withHandle(
            db ->
                db.createQuery(sql)
                    .bind("now", clock.instant())
                    .bind("wallet", wallet.address())
                    .bindArray("statuses", String.class, texts(filter.statuses()))
                    .bind("anyCid", filter.cids().isEmpty())
                    .bindArray("cids", String.class, texts(filter.cids()))
                    .bind("meta", Json.MAPPER.writeValueAsString(filter.meta()))
                    .bind("before", filter.before().map(PinSearch::up).orElse(Ledger.END_OF_TIME))
                    .bind("after", filter.after().map(PinSearch::down).orElse(Instant.EPOCH))
                    .bind("anyName", filter.name().isEmpty())
                    .bind("name", name.ignoreCase() ? fold(name.text()) : name.text())
                    .bind("limit", limit)
                    .bind("mostBytes", META_PER_PAGE)
                    .map((row, _) -> Map.entry(row.getLong("total"), read(row)))
                    .list());
    return new Found(
        rows.isEmpty() ? 0 : rows.getFirst().getKey(),
        rows.stream().map(Map.Entry::getValue).toList());
  }

  /** The origins of pins that are being fetched and are due a call. Each is due again later. */
  public List<String> takeOriginsToDial(int requests, Duration again) {
    Instant now = clock.instant();
    return jdbi.withHandle(
        db ->
            db.select(
                    """
                    WITH taken AS (
                      UPDATE pin_request SET dial_at = ? WHERE id IN (
                        SELECT id FROM pin_request WHERE dial_at <= ? ORDER BY dial_at LIMIT ?
                        FOR NO KEY UPDATE SKIP LOCKED)
                      RETURNING origins)
                    SELECT DISTINCT unnest(origins) FROM taken
                    """,
                    now.plus(again),
                    now,
                    requests)
                .mapTo(String.class)
                .list());
  }

  public static HttpError notFound() {
    return new HttpError(404, "NOT_FOUND", "This wallet has no pin request with that id.");
  }

  /** Letter by letter, so that a part of a name folds as it does within the whole. */
  static String fold(String name) {
    var folded = new StringBuilder();
    name.codePoints()
        .map(point -> Character.toLowerCase(Character.toUpperCase(point)))
        .forEach(folded::appendCodePoint);
    return folded.toString();
  }

  private static String condition(Name name) {
    String column = name.ignoreCase() ? "folded_name" : "name";
    return name.partial() ? "strpos(" + column + ", :name) > 0" : column + " = :name";
  }

  /** Clients send nanoseconds, which the database would round to the nearest microsecond. */
  private static Instant down(Instant time) {
    return time.truncatedTo(ChronoUnit.MILLIS);
  }

  private static Instant up(Instant time) {
    return down(time.plusNanos(999_999));
  }

  private static List<String> texts(Set<?> values) {
    return values.stream().map(Object::toString).toList();
  }

  private static PinRequest read(ResultSet row) throws SQLException {
    Status status = Status.parse(row.getString("status"));
    return new PinRequest(
        row.getObject("request_id", UUID.class),
        Rows.instant(row, "created"),
        new Pin(
            Cid.parseBare(row.getString("cid")),
            row.getString("cid_as_given"),
            row.getString("name"),
            List.of((String[]) row.getArray("origins").getArray()),
            Json.MAPPER.readValue(row.getString("meta"), new TypeReference<>() {})),
        status,
        switch (status) {
          case PINNED -> null;
          case PINNING -> FETCHING;
          case QUEUED -> row.getBoolean("starved") ? WAITING : null;
          case FAILED -> failure(row);
        },
        Rows.nullableLong(row, "size"),
        Rows.nullableInstant(row, "covered_until"));
  }

  private static Reason failure(ResultSet row) throws SQLException {
    String code = row.getString("failure_code");
    if (code != null) {
      return new Reason(code, row.getString("failure"));
    }
    String blocked = row.getString("blocked");
    return blocked == null ? LAPSED : Reason.blocked(blocked);
  }
}

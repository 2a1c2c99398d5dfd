package dev.holdfast.ledger.balance;

import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.ledger.journal.LocalSource;
import dev.holdfast.platform.db.Channel;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Json;
import dev.holdfast.platform.text.Units;
import java.math.BigInteger;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.UUID;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.Update;
import org.jspecify.annotations.Nullable;

/** Adds, replaces and deletes a wallet's pin requests. The {@link BalanceCharger} pays for them. */
public record PinRequests(LocalSource balances, DrawRules rules, PinSearch search) {
  private static final int MOST_UNFINISHED = 10_000;

  private record Old(long id, String cid, boolean failed) {}

  /** 409 if the balance cannot keep it for the minimum period. */
  public PinRequest add(Wallet wallet, Pin pin) {
    return change(wallet, turn -> insert(turn, wallet, pin, null));
  }

  /** Like {@link #add}, unless the wallet has a request for this content that is being paid. */
  public PinRequest addOnce(Wallet wallet, Pin pin, long size) {
    return change(
        wallet,
        turn ->
            turn.db()
                .select(
                    """
                    SELECT request_id FROM pin_request WHERE wallet = ? AND cid = ? AND failure IS NULL
                      AND NOT (starved AND coalesce(covered_until <= ?, false)) ORDER BY id LIMIT 1
                    """,
                    wallet.address(),
                    pin.cid().toString(),
                    turn.now())
                .mapTo(UUID.class)
                .findOne()
                .orElseGet(() -> insert(turn, wallet, pin, size)));
  }

  /** All or nothing. With the same content, the new request takes over what the old one paid. */
  public PinRequest replace(Wallet wallet, UUID oldId, Pin pin) {
    return change(
        wallet,
        turn -> {
          Old old = old(turn.db(), wallet, oldId);
          if (old.cid().equals(pin.cid().toString()) && !old.failed()) {
            UUID id = UUID.randomUUID();
            describe(
                    turn,
                    id,
                    pin,
                    """
                    UPDATE pin_request
                    SET (request_id, created, cid_as_given, name, folded_name, origins, meta) = (%s),
                      dial_at = CASE WHEN covered_until IS NULL AND due_at IS NULL THEN created END
                    WHERE id = :old
                    """)
                .bind("old", old.id())
                .execute();
            return id;
          }
          remove(turn, wallet, old);
          return insert(turn, wallet, pin, null);
        });
  }

  /** Stops the draws. The time that has been paid for still runs. */
  public void delete(Wallet wallet, UUID id) {
    balances.inTurn(turn -> remove(turn, wallet, old(turn.db(), wallet, id)));
  }

  private PinRequest change(Wallet wallet, Function<LocalSource.Turn, UUID> change) {
    var made = new ArrayList<PinRequest>();
    balances.inTurn(
        turn -> {
          made.add(search.get(wallet, change.apply(turn)));
          Channel.SETTLEMENT.signal(turn.db());
        });
    return made.getFirst();
  }

  private void remove(LocalSource.Turn turn, Wallet wallet, Old old) {
    OpenDraw.of(turn.db(), old.id())
        .ifPresent(
            draw -> {
              draw.close(turn, rules);
              BalanceCharger.wakeQueued(turn, wallet.address());
            });
    turn.db().execute("DELETE FROM pin_request WHERE id = ?", old.id());
  }

  private static Old old(Handle db, Wallet wallet, UUID id) {
    return db.select(
            "SELECT id, cid, failure IS NOT NULL AS failed FROM pin_request WHERE wallet = ? AND request_id = ?",
            wallet.address(),
            id)
        .mapTo(Old.class)
        .findOne()
        .orElseThrow(PinSearch::notFound);
  }

  private UUID insert(LocalSource.Turn turn, Wallet wallet, Pin pin, @Nullable Long measured) {
    Long size =
        measured != null
            ? measured
            : turn.db()
                .select("SELECT size FROM root WHERE cid = ?", pin.cid().toString())
                .mapTo(Long.class)
                .findOne()
                .orElse(null);
    admit(turn.db(), wallet, size);
    UUID id = UUID.randomUUID();
    describe(
            turn,
            id,
            pin,
            """
            INSERT INTO pin_request
              (request_id, created, cid_as_given, name, folded_name, origins, meta, wallet, cid, size, due_at)
            VALUES (%s, :wallet, :cid, :size, :now)
            """)
        .bind("wallet", wallet.address())
        .bind("cid", pin.cid().toString())
        .bind("size", size)
        .execute();
    return id;
  }

  /** Each unfinished request is counted at the least that it can cost. */
  private void admit(Handle db, Wallet wallet, @Nullable Long size) {
    record Unfinished(long count, long bytes) {}
    Unfinished ahead =
        db.select(
                """
                SELECT count(*), coalesce(sum(greatest(size, ?)), 0) FROM pin_request
                WHERE wallet = ? AND covered_until IS NULL AND failure_code IS NULL
                """,
                Ledger.SMALLEST_BILLABLE_SIZE,
                wallet.address())
            .map((row, _) -> new Unfinished(row.getLong(1), row.getLong(2)))
            .one();
    if (ahead.count() >= MOST_UNFINISHED) {
      throw new HttpError(
          429,
          "TOO_MANY_PENDING",
          "This wallet has %d pins that are not finished. Wait for some, or delete some."
              .formatted(ahead.count()));
    }
    Duration period = rules.policy().minimumPeriod();
    BigInteger needed = rules.least(size, BigInteger.ZERO);
    BigInteger free =
        Funds.of(db, wallet)
            .atBest()
            .subtract(ByteSeconds.of(ahead.bytes(), period.toSeconds()).value());
    if (free.compareTo(needed) < 0) {
      throw new HttpError(
          409,
          Funds.INSUFFICIENT,
          "Keeping this for the minimum period of %s takes at least %s byte-seconds, and %s has %s to spare. Deposit more."
              .formatted(Units.duration(period), needed, wallet, free.max(BigInteger.ZERO)));
    }
  }

  /** Puts the values that describe a request in the place of the statement's {@code %s}. */
  private static Update describe(LocalSource.Turn turn, UUID id, Pin pin, String sql) {
    String name = pin.name();
    return turn.db()
        .createUpdate(
            sql.replace(
                "%s",
                """
                :id, greatest(:now, (SELECT max(created) + interval '1 ms' FROM pin_request)),
                :given, :name, :folded, :origins, :meta::jsonb
                """))
        .bind("id", id)
        .bind("now", turn.now().truncatedTo(ChronoUnit.MILLIS))
        .bind("given", pin.cidAsGiven())
        .bind("name", name)
        .bind("folded", name == null ? null : PinSearch.fold(name))
        .bindArray("origins", String.class, pin.origins())
        .bind("meta", Json.MAPPER.writeValueAsString(pin.meta()));
  }
}

package dev.holdfast.ledger.balance;

import dev.holdfast.ledger.journal.LocalSource;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Columns;
import dev.holdfast.platform.runtime.Step;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/**
 * Settles the draws that the ledger has decided, and opens those that are due.
 *
 * @param chainsReadThrough whether every deposit up to a time has been seen
 */
public record BalanceCharger(
    Jdbi jdbi,
    LocalSource balances,
    DrawRules rules,
    Predicate<Instant> chainsReadThrough,
    Clock clock)
    implements Step {
  private static final int BATCH = 200;
  private static final int WALLETS_PER_STEP = 20;

  private static final Reason TOO_LITTLE =
      new Reason(
          Funds.INSUFFICIENT,
          "The balance does not keep content of this size for the minimum period. Deposit more and add the pin again.");
  private static final Reason RAN_OUT =
      new Reason(
          Funds.INSUFFICIENT,
          "The balance ran out and the grace period has passed. Deposit more and add the pin again.");

  /**
   * @param held whether we have the content, so that no fetch stands between a draw and its grant
   */
  private record Due(
      long id,
      Cid cid,
      @Nullable Long size,
      @Nullable Instant coveredUntil,
      BigInteger outgrown,
      boolean held,
      boolean blocked) {}

  private record Opened(long request, String paymentId) {}

  @Override
  public boolean step() {
    boolean decided = !jdbi.withHandle(db -> OpenDraw.decided(db, 1)).isEmpty();
    if (decided) {
      balances.inTurn(this::settle);
    }
    List<String> wallets =
        jdbi.withHandle(
            db ->
                db.select(
                        "SELECT wallet FROM pin_request WHERE due_at <= ? GROUP BY wallet ORDER BY min(due_at) LIMIT ?",
                        clock.instant(),
                        WALLETS_PER_STEP)
                    .mapTo(String.class)
                    .list());
    wallets.forEach(wallet -> drawFor(new Wallet(wallet)));
    return decided || !wallets.isEmpty();
  }

  private void settle(LocalSource.Turn turn) {
    List<OpenDraw> draws = OpenDraw.decided(turn.db(), BATCH);
    draws.forEach(draw -> draw.close(turn, rules));
    draws.stream().map(OpenDraw::wallet).distinct().forEach(wallet -> wakeQueued(turn, wallet));
  }

  /** Credit has come free, which the oldest of the wallet's new pins may be waiting for. */
  static void wakeQueued(LocalSource.Turn turn, String wallet) {
    turn.db()
        .createUpdate(
            """
            UPDATE pin_request SET due_at = :now WHERE id IN (
              SELECT id FROM pin_request
              WHERE wallet = :wallet AND covered_until IS NULL AND failure_code IS NULL AND due_at > :now
              ORDER BY id LIMIT :most)
            """)
        .bind("now", turn.now())
        .bind("wallet", wallet)
        .bind("most", BATCH)
        .execute();
  }

  void drawFor(Wallet wallet) {
    balances.inTurn(
        turn -> {
          Funds funds = Funds.of(turn.db(), wallet);
          long rate = Usage.of(turn.db(), wallet, turn.now()).billableBytes();
          var opened = new ArrayList<Opened>();
          for (Due due : due(turn, wallet)) {
            Optional<DrawRules.Draw> draw = drawOf(due, rate, funds.available());
            if (due.blocked() && due.coveredUntil() != null) {
              postpone(turn, due, false);
            } else if (draw.isPresent()) {
              funds = funds.reserving(draw.get().credit());
              var keep = new Purpose.Keep(due.cid(), draw.get().seconds());
              String id =
                  turn.grant(wallet.address(), LocalSource.BALANCES, draw.get().credit(), keep);
              opened.add(new Opened(due.id(), id));
            } else {
              hopeless(due, funds, turn.now())
                  .ifPresentOrElse(
                      why -> fail(turn.db(), due.id(), why), () -> postpone(turn, due, true));
            }
          }
          turn.flush();
          reserve(turn.db(), opened);
        });
  }

  private Optional<DrawRules.Draw> drawOf(Due due, long rate, BigInteger available) {
    Long size = due.size();
    return size != null && due.coveredUntil() != null && due.held()
        ? rules.renewal(size, rate, available)
        : rules.first(size, due.outgrown(), available);
  }

  /** Why waiting for credit is no use. */
  private Optional<Reason> hopeless(Due due, Funds funds, Instant now) {
    if (funds.atBest().compareTo(rules.least(due.size(), due.outgrown())) >= 0) {
      return Optional.empty();
    }
    Instant covered = due.coveredUntil();
    if (covered == null) {
      return Optional.of(TOO_LITTLE);
    }
    Instant graceEnd = covered.plus(rules.policy().gracePeriod());
    return Optional.of(RAN_OUT)
        .filter(_ -> now.isAfter(graceEnd) && chainsReadThrough.test(graceEnd));
  }

  /** Renewals come first: what is already kept matters more than what is new. */
  private static List<Due> due(LocalSource.Turn turn, Wallet wallet) {
    return turn.db()
        .select(
            """
            SELECT r.id, r.cid, coalesce(c.size, r.size) AS size, r.covered_until, r.outgrown,
                   c.pinned_at IS NOT NULL AS held, c.blocked IS NOT NULL AS blocked
            FROM pin_request r LEFT JOIN root c ON c.cid = r.cid
            WHERE r.wallet = ? AND r.due_at <= ? ORDER BY r.covered_until NULLS LAST, r.id LIMIT ?
            """,
            wallet.address(),
            turn.now(),
            BATCH)
        .mapTo(Due.class)
        .list();
  }

  private static void reserve(Handle db, List<Opened> opened) {
    new Columns<>(opened)
        .with("request", Opened::request)
        .with("payment", Opened::paymentId)
        .bindTo(
            db.createUpdate(
                """
                WITH opened AS (
                  INSERT INTO open_draw SELECT n.request, e.id, e.payer, e.byte_seconds
                  FROM unnest(:request::bigint[], :payment::text[]) n (request, payment_id)
                  JOIN journal_entry e ON e.chain = :chain AND e.payment_id = n.payment_id AND NOT e.outcome
                  RETURNING request)
                UPDATE pin_request SET due_at = NULL, starved = false,
                  dial_at = CASE WHEN covered_until IS NULL AND origins <> '{}' THEN created END
                WHERE id IN (SELECT request FROM opened)
                """))
        .bind("chain", LocalSource.BALANCES)
        .execute();
  }

  private void postpone(LocalSource.Turn turn, Due due, boolean starved) {
    turn.db()
        .execute(
            "UPDATE pin_request SET due_at = ?, starved = ? WHERE id = ?",
            turn.now().plus(rules.retry()),
            starved,
            due.id());
  }

  static void fail(Handle db, long request, Reason why) {
    db.execute(
        "UPDATE pin_request SET failure_code = ?, failure = ?, due_at = NULL, dial_at = NULL WHERE id = ?",
        why.code(),
        why.text(),
        request);
  }
}

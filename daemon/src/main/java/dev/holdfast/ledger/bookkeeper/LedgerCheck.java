package dev.holdfast.ledger.bookkeeper;

import dev.holdfast.ledger.content.Review;
import dev.holdfast.ledger.content.Reviews;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.Source;
import dev.holdfast.ledger.journal.SourceState;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;

/** Holds the stored events against the chains, and the stored periods against those events. */
public final class LedgerCheck {
  private static final int BATCH = 1_000;

  public record Report(boolean ok, long events, long periods, List<String> problems) {}

  private final Jdbi jdbi;

  private final List<String> problems = new ArrayList<>();

  public LedgerCheck(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

  /** Safe beside a running daemon: only what is final in the database is compared. */
  public Report run(List<? extends Source> chains) {
    problems.clear();
    long events = chains.stream().mapToLong(this::checkEvents).sum();
    checkContentRows();
    long periods = 0;
    for (List<Long> ids = idsAfter(0); !ids.isEmpty(); ids = idsAfter(ids.getLast())) {
      periods += checkPeriods(ids);
    }
    return new Report(problems.isEmpty(), events, periods, List.copyOf(problems));
  }

  private long checkEvents(Source chain) {
    var store = new Journal(jdbi);
    SourceState state = store.state(chain.name());
    if (state.halted() != null) {
      problems.add(chain.name() + " is halted: " + state.halted());
    }
    Map<String, JournalEntry> actual = byKey(chain.history());
    Map<String, JournalEntry> stored = byKey(store.events(chain.name()));
    stored.forEach(
        (key, event) -> {
          JournalEntry real = actual.get(key);
          if (event.position() > state.progress().finalPosition()) {
            return;
          }
          if (real == null) {
            problems.add(
                "%s: %s is in the database and not on the chain".formatted(chain.name(), key));
          } else if (!real.fact().equals(event.fact()) || !real.time().equals(event.time())) {
            problems.add(
                "%s: %s is %s at %s on the chain, but %s at %s in the database"
                    .formatted(
                        chain.name(), key, real.fact(), real.time(), event.fact(), event.time()));
          } else if (!real.transaction().equals(event.transaction())) {
            problems.add(
                "%s: %s is in transaction %s on the chain, but %s in the database"
                    .formatted(chain.name(), key, real.transaction(), event.transaction()));
          }
        });
    actual.forEach(
        (key, event) -> {
          if (!stored.containsKey(key) && !event.time().isAfter(state.progress().readThrough())) {
            problems.add(
                "%s: %s is on the chain and not in the database".formatted(chain.name(), key));
          }
        });
    return actual.size();
  }

  private static Map<String, JournalEntry> byKey(List<JournalEntry> events) {
    var byKey = new LinkedHashMap<String, JournalEntry>();
    events.forEach(
        event ->
            byKey.put(
                (event.fact() instanceof JournalEntry.Paid ? "payment " : "the outcome of payment ")
                    + event.fact().id(),
                event));
    return byKey;
  }

  /** Content that lost its row has no period to compare, and nothing would keep it. */
  private void checkContentRows() {
    jdbi.useHandle(
        db ->
            db.select(
                    """
                    SELECT cid FROM journal_entry WHERE cid IS NOT NULL
                    EXCEPT SELECT cid FROM root EXCEPT SELECT cid FROM unseen_change
                    """)
                .mapTo(String.class)
                .forEach(cid -> problems.add(cid + " was paid for and is not in the catalog")));
  }

  private List<Long> idsAfter(long id) {
    return jdbi.withHandle(
        db ->
            db.select("SELECT id FROM root WHERE id > ? ORDER BY id LIMIT ?", id, BATCH)
                .mapTo(Long.class)
                .list());
  }

  /** Content with work in progress is left out: its stored period is about to change. */
  private int checkPeriods(List<Long> ids) {
    return jdbi.inTransaction(
        TransactionIsolationLevel.REPEATABLE_READ,
        db -> {
          Set<String> busy = Reviews.inFlux(db);
          Map<Long, List<CoveringPayment>> payments = CoveringPayments.load(db, ids);
          int checked = 0;
          for (Review.Before row : Reviews.stored(db, ids)) {
            List<CoveringPayment> own = payments.getOrDefault(row.observed().id(), List.of());
            if (!busy.contains(row.observed().cid())
                && own.stream()
                    .flatMap(payment -> payment.roots().stream())
                    .noneMatch(root -> busy.contains(root.cid()))) {
              checked++;
              Instant due =
                  Ledger.paidUntil(
                          own.stream().flatMap(payment -> payment.grant().stream()).toList())
                      .orElse(null);
              if (!Objects.equals(due, row.paidUntil())) {
                problems.add(
                    "%s is stored as paid until %s, but its payments give %s"
                        .formatted(row.observed().cid(), row.paidUntil(), due));
              }
            }
          }
          return checked;
        });
  }
}

package dev.holdfast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.content.Tasks;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.Progress;
import dev.holdfast.ledger.journal.SourceState;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Jdbi;

/** What must be true of the database at every moment, whatever the providers have said. */
final class Invariants {
  private final Jdbi jdbi;
  private final Journal store;
  private final SimulatedEvm evm;
  private final SimulatedSolana solana;
  private List<String> counted = List.of();

  Invariants(Jdbi jdbi, SimulatedEvm evm, SimulatedSolana solana) {
    this.jdbi = jdbi;
    this.store = new Journal(jdbi);
    this.evm = evm;
    this.solana = solana;
  }

  void checkEvm() {
    SourceState state = store.state("evm");
    Progress progress = state.progress();
    List<String> stored =
        strings("SELECT fingerprint FROM chain_event WHERE chain = 'evm' ORDER BY position");
    assertThat(state.halted()).as("a halt with no deep fork").isNull();
    assertThat(progress.finalPosition())
        .as("final events")
        .isLessThanOrEqualTo(evm.finalized().events.size())
        .isLessThanOrEqualTo(progress.confirmedPosition());
    int last = (int) progress.finalPosition() - 1;
    if (last >= 0) {
      assertThat(stored.get(last))
          .as("the last final event")
          .isEqualTo(evm.finalized().events.get(last).digest());
    }
    assertThat(strings("SELECT tip_sequence FROM evm_cursor WHERE tip_hash IS NOT NULL"))
        .as("a confirmed history has no event of a dead fork after it")
        .allMatch(sequence -> Long.parseLong(sequence) == stored.size());
    List<String> counting = stored.subList(0, (int) progress.confirmedPosition());
    assertThat(evm.genuine.containsAll(counting)).as("only genuine events count").isTrue();
    assertThat(evm.head().events)
        .as("events that are read through and not final")
        .noneMatch(
            it ->
                it.time() <= progress.readThrough().getEpochSecond()
                    && it.sequence() > progress.finalPosition());
    if (stored.size() > counting.size() && !stored.containsAll(counted)) {
      assertThat(evm.genuine.containsAll(stored))
          .as("an invented event never displaces one that counted")
          .isTrue();
    }
    counted = counting;
  }

  void checkSolana() {
    long readThrough = store.state("solana").progress().readThrough().getEpochSecond();
    List<String> stored = store.events("solana").stream().map(JournalEntry::transaction).toList();
    var real = solana.succeeded();
    assertThat(stored)
        .doesNotHaveDuplicates()
        .allMatch(it -> real.stream().anyMatch(transfer -> transfer.signature().equals(it)));
    assertThat(real)
        .as("transfers that are read through and not stored")
        .noneMatch(it -> it.time() <= readThrough && !stored.contains(it.signature()));
  }

  void checkDecisions() {
    var decided =
        strings("SELECT fingerprint FROM payment WHERE chain = 'evm' AND accept IS NOT NULL");
    assertThat(evm.onceFinal.containsAll(decided)).as("only final payments are decided").isTrue();
  }

  /** The CIDs that the database takes to be on the nodes and in the archives. */
  List<String> saidKept() {
    return strings("SELECT cid FROM content WHERE kept OR state = 'pinned'");
  }

  List<String> saidPinned() {
    return strings("SELECT cid FROM content WHERE state = 'pinned'");
  }

  /** Whether the daemon has read every payment, and has nothing left to decide, send or do. */
  boolean isAtRest() {
    var decisions = new Decisions(jdbi);
    Tasks.Depth tasks = new Tasks(jdbi).depth();
    return store.state("evm").payments() == evm.head().payments().count()
        && store.state("solana").payments() == solana.payments().size()
        && evm.head().escrowed().isEmpty()
        && strings(
                "SELECT chain FROM payment WHERE status = 'escrowed' AND accept IS NULL AND cid IS NOT NULL")
            .isEmpty()
        && decisions.unsettled("evm") + decisions.unsettled("solana") == 0
        && tasks.waiting() + tasks.active() == 0;
  }

  /** In seconds since the epoch. */
  Map<String, Long> paidUntil() {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT cid, extract(epoch FROM paid_until)::bigint FROM content WHERE paid_until IS NOT NULL")
                .map((row, _) -> Map.entry(row.getString(1), row.getLong(2)))
                .collectToMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  private List<String> strings(String query) {
    return jdbi.withHandle(db -> db.select(query).mapTo(String.class).list());
  }
}

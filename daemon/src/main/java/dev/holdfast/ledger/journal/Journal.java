package dev.holdfast.ledger.journal;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.Printable;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** The entries of every source, and how far each has been read. */
public record Journal(Jdbi jdbi) {

  /**
   * Creates the chain's row if it is new.
   *
   * @throws IllegalStateException if the name or the identity is already bound to another
   */
  public void register(Source chain) {
    jdbi.useHandle(
        db -> {
          db.execute(
              "INSERT INTO chain (name, identity, escrow) VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
              chain.name(),
              chain.identity(),
              chain.hasEscrow());
          db.select(
                  "SELECT name, identity FROM chain WHERE (name = ?) <> (identity = ?)",
                  chain.name(),
                  chain.identity())
              .map((row, _) -> "'" + row.getString("name") + "' is " + row.getString("identity"))
              .findFirst()
              .ifPresent(
                  stored -> {
                    throw new IllegalStateException(
                        ("chains.%s is %s, but in the database %s. Keep each chain under the name"
                                + " that it had, and give a new contract or treasury a new name.")
                            .formatted(chain.name(), chain.identity(), stored));
                  });
        });
  }

  /** Works on the schema of every release. */
  public static boolean hasSources(Handle db) {
    return db.select("SELECT EXISTS (SELECT FROM chain)").mapTo(boolean.class).one();
  }

  public SourceState state(String chain) {
    return jdbi.withHandle(
        db ->
            db.select("SELECT * FROM chain WHERE name = ?", chain).mapTo(SourceState.class).one());
  }

  /**
   * Changes a chain's events and cursor in one transaction.
   *
   * @param basis the state that the changes were worked out from; read it before anything else
   * @throws Outage if anyone wrote since then, in which case nothing is changed
   */
  public void write(SourceState basis, Consumer<JournalWriter> changes) {
    jdbi.useTransaction(
        db -> {
          int updated =
              db.execute(
                  "UPDATE chain SET version = version + 1 WHERE name = ? AND version = ?",
                  basis.name(),
                  basis.version());
          if (updated == 0) {
            throw new Outage("another process moved the cursor of " + basis.name() + " first");
          }
          var writer = new JournalWriter(db, basis);
          changes.accept(writer);
          writer.finish();
        });
  }

  /**
   * Like {@link #write}, from whatever the state is now. Steps in flight are refused afterwards.
   */
  public void overwrite(String chain, Consumer<JournalWriter> changes) {
    jdbi.useTransaction(
        db -> {
          db.select("SELECT 1 FROM chain WHERE name = ? FOR NO KEY UPDATE", chain)
              .mapTo(int.class)
              .one();
          write(state(chain), changes);
        });
  }

  /** Every stored event of a chain, oldest first. */
  public List<JournalEntry> events(String chain) {
    return jdbi.withHandle(
        db ->
            db.select("SELECT * FROM chain_event WHERE chain = ? ORDER BY position", chain)
                .map((row, _) -> EntryRows.event(row))
                .list());
  }

  /** Whether {@link JournalWriter#put} would drop an event that counts, to make room for these. */
  public boolean contradictsConfirmed(SourceState basis, List<JournalEntry> events) {
    List<JournalEntry> rivals =
        events.stream()
            .filter(it -> it.position() <= basis.progress().confirmedPosition())
            .toList();
    return !rivals.isEmpty()
        && jdbi.withHandle(db -> EntryRows.countStored(db, basis.name(), rivals)) < rivals.size();
  }

  /** Shows in the chain's status until the next {@link JournalWriter#advance}. */
  public void reportError(String chain, String error) {
    jdbi.useHandle(
        db ->
            db.execute(
                "UPDATE chain SET error = ? WHERE name = ?", Printable.of(error, 1024), chain));
  }

  public Set<String> retired() {
    return jdbi.withHandle(
        db ->
            db.select("SELECT name FROM chain WHERE retired_block IS NOT NULL")
                .mapTo(String.class)
                .set());
  }

  /** Whether each of these chains is retired, or is running and has been read past the time. */
  public boolean allReadThrough(Collection<String> chains, Instant time) {
    return chains.stream()
        .map(this::state)
        .filter(state -> !state.isRetired())
        .allMatch(state -> state.halted() == null && state.progress().readThrough().isAfter(time));
  }
}

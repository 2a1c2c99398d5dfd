package dev.holdfast.ledger.journal;

import java.util.List;

/** Somewhere outside that payments come from: a contract, or a treasury's account. */
public interface Source {
  String name();

  /**
   * What the name stands for, such as a chain id and contract. Stored entries are tied to it, so
   * that editing the configuration cannot mix two histories or count one twice.
   */
  String identity();

  /** Whether payments wait in escrow, so that accepting one takes a transaction. */
  boolean hasEscrow();

  /**
   * Reads every entry so far straight from the chain, oldest first and without a database.
   *
   * @throws Outage unless the history is complete, as far as the chain lets us check
   */
  List<JournalEntry> history();
}

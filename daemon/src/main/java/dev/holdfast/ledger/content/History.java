package dev.holdfast.ledger.content;

import java.util.Locale;
import org.jdbi.v3.core.Handle;

/** What the keeper and the audits have done to a root, in words that its payers can read. */
public final class History {
  public enum Kind {
    FETCHED,
    PINNED,
    FAILED,
    DAMAGED,
    RESTORED,
    REPAIRED,
    RECOVERED,
    RELEASED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private History() {}

  /** The detail is public: it must name no address of the operator's. */
  static void record(Handle db, long contentId, Kind kind, String detail) {
    db.execute(
        "INSERT INTO content_history (content_id, kind, detail) VALUES (?, ?, ?)",
        contentId,
        kind.toString(),
        detail);
  }
}

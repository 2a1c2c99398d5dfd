package dev.holdfast.platform.db;

import java.util.Locale;
import org.jdbi.v3.core.Handle;

/** What daemons wake each other about. A lost message only delays work until the next poll. */
public enum Channel {
  /** Payments or stored copies changed, so the ledger has something to look at. */
  LEDGER,
  /** Content needs fetching, repair or release. */
  KEEPER,
  /** A payment is ready to be accepted or rejected. */
  SETTLEMENT,
  /** What the gateway may serve changed. */
  ACCESS,
  /** There are new events for streams and webhooks. */
  EVENTS;

  /** Delivered when the handle's transaction commits. */
  public void signal(Handle handle) {
    handle.execute("NOTIFY " + sqlName());
  }

  String sqlName() {
    return "holdfast_" + name().toLowerCase(Locale.ROOT);
  }
}

package dev.holdfast.chain.source;

import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.Source;
import dev.holdfast.ledger.quote.PayableSource;
import dev.holdfast.platform.runtime.Service;
import dev.holdfast.platform.runtime.Step;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.jdbi.v3.core.Jdbi;

/** One configured chain. Constructing it makes no call. */
public interface Chain extends Source, PayableSource {
  @Override
  String name();

  Duration pollInterval();

  /** Reads new events into the store. Only the chain's leader runs it. */
  Step follower(Journal events);

  /** Carries out decisions, if a key is configured. Only the chain's leader runs it. */
  Optional<Step> settler(Jdbi jdbi, Decisions decisions);

  /** Calls {@code wake} when a poll is likely to find something, if the chain can tell. */
  default Optional<Service> doorbell(Runnable wake) {
    return Optional.empty();
  }

  /** Asks the chain how many whole coins our key has for fees. Empty without a key. */
  default Optional<Supplier<BigDecimal>> gas() {
    return Optional.empty();
  }

  /** How often this process was given events that did not add up to the chain's own digest. */
  default long digestMismatches() {
    return 0;
  }

  /** Makes the follower read everything again and clears a halt. Safe while daemons run. */
  void rescan(Journal events);
}

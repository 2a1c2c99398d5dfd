package dev.holdfast.chain;

import dev.holdfast.runtime.Service;
import dev.holdfast.runtime.Step;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jdbi.v3.core.Jdbi;

/** One configured chain. Constructing it makes no call. */
public interface Chain {
  String name();

  /**
   * What the name stands for, such as a chain id and contract. Stored events are tied to it, so
   * that editing the configuration cannot mix two histories or count one twice.
   */
  String identity();

  /** Whether payments wait in escrow, so that accepting one takes a transaction. */
  boolean hasEscrow();

  Duration pollInterval();

  /** Reads new events into the store. Only the chain's leader runs it. */
  Step follower(EventStore events);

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
  void rescan(EventStore events);

  /** How to pay here, now. May call the chain. */
  Terms terms();

  /** A link that makes a wallet pay, where the chain has a standard for one. */
  default Optional<String> paymentUrl(Terms.Token token, BigInteger amount, Purpose.Pin pin) {
    return Optional.empty();
  }

  /**
   * Reads every event so far straight from the chain, oldest first and without a database.
   *
   * @throws Outage unless the history is complete, as far as the chain lets us check
   */
  List<ChainEvent> history();
}

package dev.holdfast.chain.source;

import dev.holdfast.chain.anchor.AnchorSource;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.Source;
import dev.holdfast.ledger.quote.PayableSource;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.runtime.Step;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.jdbi.v3.core.Jdbi;

/** One entry of {@code chains}: a registry or a treasury. Constructing it makes no call. */
public interface PaymentSource extends Source, PayableSource {
  @Override
  String name();

  Duration pollInterval();

  /** Reads new events into the journal. Only one daemon runs it. */
  Step follower(Journal events);

  /** Carries out verdicts, if there is a key. Sources that share a sender return the same step. */
  Optional<Step> settler(Jdbi jdbi);

  /** The certificates on its network, from its part of {@code certificates.chains}. */
  AnchorSource anchors(Section section, String memoPrefix);

  /** Asks the chain how many whole coins our key has for fees. Empty without a key. */
  Optional<Supplier<BigDecimal>> gas();

  /** How often this process was given events that did not add up to the chain's own digest. */
  default long digestMismatches() {
    return 0;
  }

  /** Makes the follower read everything again and clears a halt. Safe while daemons run. */
  void rescan(Journal events);
}

package dev.holdfast.storage.keeper;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.BackOff;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.storage.ipfs.Replicas;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One attempt to get a root onto enough replicas. It may begin while the archive is written. */
final class Replication {
  private static final Logger LOG = LoggerFactory.getLogger(Replication.class);
  private static final Duration WAIT = Duration.ofSeconds(20);
  private static final Duration WAIT_WHEN_CROWDED = Duration.ofSeconds(5);

  private final Stores stores;
  private final Cordons cordons;
  private final Cid root;
  private final Clock clock;
  private boolean asked;

  Replication(Stores stores, Cordons cordons, Cid root, Clock clock) {
    this.stores = stores;
    this.cordons = cordons;
    this.root = root;
    this.clock = clock;
  }

  /**
   * Call it once the DAG is known to be within its allowance. A failure is left to {@link #await}.
   */
  void begin(boolean mayHaveEmptyBlock) {
    try {
      ask(mayHaveEmptyBlock);
    } catch (Outage e) {
      LOG.debug("{} is not replicated yet: {}", root, e.getMessage());
    }
  }

  private void ask(boolean mayHaveEmptyBlock) {
    if (asked) {
      return;
    }
    if (mayHaveEmptyBlock) {
      stores.nodes().all().forEach(Replication::offerEmptyBlock);
    }
    stores.replicas().pin(root, cordons.ids());
    asked = true;
  }

  /** A node that is down shows in the count of replicas, if it matters. */
  private static void offerEmptyBlock(Kubo node) {
    try {
      node.addEmptyBlock();
    } catch (Outage e) {
      LOG.debug("{}", e.getMessage());
    }
  }

  /**
   * Empty if the replicas are slow to come. Each look costs every peer a call, so a crowd looks
   * seldom.
   */
  Optional<Replicas.Count> await(BooleanSupplier hasEmptyBlock, BooleanSupplier crowded) {
    ask(!asked && hasEmptyBlock.getAsBoolean());
    Instant start = clock.instant();
    var lookAgain = new BackOff(crowded.getAsBoolean() ? 500 : 20, 1.25, 1_000);
    for (int looks = 0; ; looks++) {
      Pause.of(lookAgain.after(looks));
      Replicas.Count count = stores.replicas().count(root);
      if (stores.durability().enoughReplicas(count)) {
        return Optional.of(count);
      }
      if (clock.instant().isAfter(start.plus(crowded.getAsBoolean() ? WAIT_WHEN_CROWDED : WAIT))) {
        return Optional.empty();
      }
    }
  }
}

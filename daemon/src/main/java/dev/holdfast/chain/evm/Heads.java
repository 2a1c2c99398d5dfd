package dev.holdfast.chain.evm;

import dev.holdfast.chain.evm.EvmNode.Block;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Polls a network's newest and final blocks for all its followers. Whichever comes first asks, and
 * the others take that answer while it is fresh, each of them once.
 */
final class Heads {
  /**
   * One answer.
   *
   * @param finalized empty if the node does not know the tag
   * @param era a change of provider or a ring of the doorbell ends it
   */
  record Poll(Optional<Block> finalized, Block head, Instant askedAt, long era) {}

  private final EvmSettings settings;
  private final EvmNode node;
  private final Clock clock;
  private final Lock asking = new ReentrantLock();
  private final AtomicLong rotations = new AtomicLong();
  private final AtomicLong rings = new AtomicLong();
  private @Nullable Poll latest;

  Heads(EvmSettings settings, EvmNode node, Clock clock) {
    this.settings = settings;
    this.node = node;
    this.clock = clock;
  }

  /** Something has happened since the last poll. */
  void expire() {
    rings.incrementAndGet();
  }

  /** One follower's view, for one thread at a time. */
  final class Reader {
    private @Nullable Poll taken;
    private long rotation;

    Poll next() {
      Pause.until(asking::lockInterruptibly);
      try {
        rotation = rotations.get();
        long era = rotation + rings.get();
        Instant now = clock.instant();
        if (latest == null
            || latest.equals(taken)
            || latest.era() != era
            || now.isAfter(latest.askedAt().plus(settings.pollInterval().dividedBy(2)))) {
          // The final block is asked for first, so that the head descends from it.
          latest = new Poll(finalBlock(), node.head(), now, era);
        }
        taken = latest;
        return latest;
      } finally {
        asking.unlock();
      }
    }

    /** Moves on once, however many followers blame one provider: twice could lead back to it. */
    void changeProvider() {
      if (rotations.compareAndSet(rotation, rotation + 1)) {
        node.rpc().rotate();
      }
    }
  }

  static Block required(Optional<Block> finalized) {
    return finalized.orElseThrow(() -> new Outage("the provider names no finalized block"));
  }

  Optional<Block> finalBlock() {
    if (settings.finalityDepth().isEmpty()) {
      return node.finalized();
    }
    long number = node.head().number() - settings.finalityDepth().getAsInt();
    return Optional.of(node.block(Math.max(0, number)));
  }
}

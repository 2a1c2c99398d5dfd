package dev.holdfast.simulation;

import dev.holdfast.simulation.EvmBlock.Action;
import java.time.Clock;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The truth about an EVM chain: its head, and how much of it can no longer change. */
final class SimulatedEvm {
  final int finality;

  /** The digest after every event that any fork ever had. */
  final Set<String> genuine = new HashSet<>();

  /** The same for events that were final at some time. Only a deep fork takes one away. */
  final Set<String> onceFinal = new HashSet<>();

  private final Clock clock;
  private long blocksMade;
  private EvmBlock head;
  private EvmBlock finalized;

  SimulatedEvm(int finality, Clock clock) {
    this.finality = finality;
    this.clock = clock;
    head = new EvmBlock(null, ++blocksMade, clock.instant().getEpochSecond(), List.of());
    finalized = head;
  }

  EvmBlock head() {
    return head;
  }

  EvmBlock finalized() {
    return finalized;
  }

  void mine(List<Action> actions) {
    int known = head.events.size();
    head = new EvmBlock(head, ++blocksMade, clock.instant().getEpochSecond(), actions);
    head.events.stream().skip(known).forEach(event -> genuine.add(event.digest()));
    if (head.number - finality > finalized.number) {
      int before = finalized.events.size();
      finalized = head.at(head.number - finality);
      finalized.events.stream().skip(before).forEach(event -> onceFinal.add(event.digest()));
    }
  }

  /** Drops the blocks after this one, final or not. */
  void rewindTo(long number) {
    head = head.at(number);
    finalized = finalized.at(number);
  }
}

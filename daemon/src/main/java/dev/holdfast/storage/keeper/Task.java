package dev.holdfast.storage.keeper;

import java.time.Duration;
import java.util.UUID;

/** One worker's exclusive turn with one root. It ends if the lease is not renewed. */
final class Task {
  final long contentId;
  final UUID lease;
  final long revision;
  final int attempts;

  /** Time without progress so far, and the payment whose deadline it counts against. */
  Duration stalled;

  long stalledFor;

  /** The most blocks that a fetch has reached. */
  long mostBlocks;

  Task(
      long contentId,
      UUID lease,
      long revision,
      int attempts,
      Duration stalled,
      long stalledFor,
      long mostBlocks) {
    this.contentId = contentId;
    this.lease = lease;
    this.revision = revision;
    this.attempts = attempts;
    this.stalled = stalled;
    this.stalledFor = stalledFor;
    this.mostBlocks = mostBlocks;
  }
}

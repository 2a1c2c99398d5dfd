package dev.holdfast.ledger.policy;

import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.text.Units;
import java.time.Duration;

/**
 * The operator's limits on what is kept.
 *
 * @param minimumPeriod content is fetched only as far as its payments keep it this long
 * @param fetchDeadline how long a fetch may go without progress while our own side is healthy
 */
public record Policy(
    Duration minimumPeriod,
    Duration gracePeriod,
    Duration fetchDeadline,
    long maxSize,
    int maxBlocks) {
  public static Policy read(Section section) {
    return new Policy(
        section.duration("minimum_period", Duration.ofDays(1)),
        section.duration("grace_period", Duration.ofDays(7)),
        section.duration("fetch_deadline", Duration.ofHours(1)),
        section.optional("max_size", Policy::size).orElse(100L << 30),
        section.optional("max_blocks", Values.intBetween(1, 100_000_000)).orElse(1_000_000));
  }

  private static long size(String text) {
    long size = Units.parseBytes(text);
    if (size < Ledger.SMALLEST_BILLABLE_SIZE || size > 1L << 41) {
      throw new IllegalArgumentException("write a size from 64KiB to 2TiB");
    }
    return size;
  }
}

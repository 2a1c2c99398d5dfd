package dev.holdfast.serve.upload;

import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.text.Units;
import java.time.Duration;

/**
 * The {@code uploads} section.
 *
 * @param maxSize the largest body; never more than a quota
 * @param resumePeriod how long a resumable upload may rest
 */
public record UploadSettings(
    long maxSize,
    long addressQuota,
    long totalQuota,
    Duration stagingPeriod,
    Duration resumePeriod) {

  public static UploadSettings read(Section section) {
    long size = section.optional("max_size", UploadSettings::size).orElse(2L << 30);
    long address = section.optional("address_quota", UploadSettings::size).orElse(4L << 30);
    long total = section.optional("total_quota", UploadSettings::size).orElse(20L << 30);
    return new UploadSettings(
        Math.min(size, Math.min(address, total)),
        address,
        total,
        section.duration("staging_period", Duration.ofHours(1)),
        section.duration("resume_period", Duration.ofHours(1)));
  }

  private static long size(String text) {
    long size = Units.parseBytes(text);
    if (size < Ledger.SMALLEST_BILLABLE_SIZE || size > 1L << 41) {
      throw new IllegalArgumentException("write a size of at least 64KiB and at most 2TiB");
    }
    return size;
  }
}

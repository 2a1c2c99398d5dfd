package dev.holdfast.serve.eventstream;

import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import java.time.Duration;

/**
 * The {@code events} section.
 *
 * @param expiringLead how long before the end of a period {@code expiring} comes
 * @param maxStreams for one daemon
 */
public record EventSettings(
    Duration expiringLead, Duration retention, int maxStreams, int streamsPerAddress) {

  public static EventSettings read(Section section) {
    return new EventSettings(
        section.duration("expiring_lead", Duration.ofDays(2)),
        section
            .optional("retention", Values.durationOfAtLeast(Duration.ofHours(1)))
            .orElse(Duration.ofDays(7)),
        section.optional("max_streams", Values.intBetween(1, 5_000)).orElse(500),
        section.optional("streams_per_address", Values.intBetween(1, 5_000)).orElse(8));
  }
}

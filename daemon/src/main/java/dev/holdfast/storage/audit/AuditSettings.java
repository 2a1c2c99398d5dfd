package dev.holdfast.storage.audit;

import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.text.Units;
import java.time.Duration;

/**
 * How much checking is done.
 *
 * @param budget bytes read in one turn, from replicas and archives together
 * @param samples blocks read from each copy of a root, beside its root block
 */
public record AuditSettings(Duration interval, long budget, int samples) {
  public static AuditSettings read(Section section) {
    return new AuditSettings(
        section.duration("interval", Duration.ofMinutes(10)),
        section.optional("budget", Units::parseBytes).orElse(64L << 20),
        section.optional("samples", Values.intBetween(1, 10_000)).orElse(8));
  }
}

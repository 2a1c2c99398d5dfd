package dev.holdfast.ops.metrics;

import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.http.Allowlist;
import dev.holdfast.platform.http.TrustedProxies;
import java.time.Duration;

/**
 * The {@code metrics} section.
 *
 * @param interval how often the series that come from the database are read
 */
public record MetricsSettings(Allowlist allow, Duration interval) {
  public static MetricsSettings read(Section section, TrustedProxies proxies) {
    return new MetricsSettings(
        Allowlist.read(section, "allow", proxies),
        section.duration("interval", Duration.ofSeconds(15)));
  }
}

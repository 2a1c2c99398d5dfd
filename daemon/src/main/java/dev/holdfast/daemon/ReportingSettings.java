package dev.holdfast.daemon;

import dev.holdfast.config.Section;
import dev.holdfast.events.EventSettings;
import dev.holdfast.http.ApiSettings;
import dev.holdfast.logging.LogFormat;
import dev.holdfast.metrics.MetricsSettings;
import dev.holdfast.webhook.Webhook;
import java.util.List;

/** The sections on what the daemon tells the outside. */
public record ReportingSettings(
    MetricsSettings metrics, LogFormat log, EventSettings events, List<Webhook> webhooks) {

  static ReportingSettings read(Section root, ApiSettings api) {
    return new ReportingSettings(
        MetricsSettings.read(root.section("metrics"), api.trustedProxies()),
        LogFormat.read(root.section("log")),
        EventSettings.read(root.section("events")),
        Webhook.readAll(root));
  }
}

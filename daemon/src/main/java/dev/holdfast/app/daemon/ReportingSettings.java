package dev.holdfast.app.daemon;

import dev.holdfast.ops.metrics.MetricsSettings;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.http.ApiSettings;
import dev.holdfast.platform.logging.LogFormat;
import dev.holdfast.serve.eventstream.EventSettings;
import dev.holdfast.serve.webhook.Webhook;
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

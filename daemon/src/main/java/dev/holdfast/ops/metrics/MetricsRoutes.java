package dev.holdfast.ops.metrics;

import dev.holdfast.platform.http.Allowlist;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.function.Supplier;

/** {@code /metrics}. It reads only memory. */
public final class MetricsRoutes implements Routes {
  private final Allowlist allowed;
  private final Supplier<String> scrape;

  public MetricsRoutes(Allowlist allowed, Supplier<String> scrape) {
    this.allowed = allowed;
    this.scrape = scrape;
  }

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get("/metrics", this::serve);
  }

  private void serve(Context request) {
    if (!allowed.admits(request)) {
      throw new HttpError(
          403,
          "FORBIDDEN",
          "Metrics are for the addresses in metrics.allow, directly or through api.trusted_proxies.");
    }
    request.contentType("text/plain; version=0.0.4; charset=utf-8").result(scrape.get());
  }
}

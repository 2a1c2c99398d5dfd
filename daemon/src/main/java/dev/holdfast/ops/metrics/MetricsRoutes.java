package dev.holdfast.ops.metrics;

import static dev.holdfast.platform.http.LimitClass.API;

import dev.holdfast.platform.http.Allowlist;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import io.javalin.http.Context;
import java.util.function.Supplier;

/** {@code /metrics}. It reads only memory. */
public record MetricsRoutes(Allowlist allowed, Supplier<String> scrape) implements Routes {

  @Override
  public void addTo(Router routes) {
    routes.get("/metrics", API, this::serve);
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

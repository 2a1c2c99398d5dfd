package dev.holdfast.status;

import static java.util.Objects.requireNonNull;

import dev.holdfast.http.ClientAddress;
import dev.holdfast.http.HttpError;
import dev.holdfast.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.List;
import java.util.function.Supplier;

/** The routes that describe the service itself. */
public final class StatusRoutes implements Routes {
  private record Verdict(String status) {}

  private final Monitor monitor;
  private final Supplier<String> metrics;

  public StatusRoutes(Monitor monitor, Supplier<String> metrics) {
    this.metrics = metrics;
    this.monitor = monitor;
  }

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get("/v1/status", request -> request.json(monitor.status()));
    routes.get("/v1/health", request -> request.json(new Verdict("ok")));
    routes.get("/v1/ready", this::ready);
    routes.get("/metrics", this::metrics);
    routes.get(
        "/v1/openapi.yaml",
        request ->
            request
                .contentType("application/yaml")
                .result(requireNonNull(StatusRoutes.class.getResourceAsStream("/openapi.yaml"))));
  }

  private void metrics(Context request) {
    if (!ClientAddress.of(request).local()) {
      throw new HttpError(403, "FORBIDDEN", "Metrics are for callers on the daemon's own machine.");
    }
    request.contentType("text/plain; version=0.0.4; charset=utf-8").result(metrics.get());
  }

  private void ready(Context request) {
    List<String> waiting = monitor.waitingFor();
    if (!waiting.isEmpty()) {
      throw new HttpError(
          503,
          "NOT_READY",
          "Waiting for: " + String.join(", ", waiting) + ". The daemon's log says why.");
    }
    request.json(new Verdict("ready"));
  }
}

package dev.holdfast.ops.status;

import static dev.holdfast.platform.http.LimitClass.API;
import static java.util.Objects.requireNonNull;

import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import io.javalin.http.Context;
import java.util.List;

/** The routes that describe the service itself. */
public record StatusRoutes(Monitor monitor) implements Routes {
  private record Verdict(String status) {}

  @Override
  public void addTo(Router routes) {
    routes.get("/v1/status", API, request -> request.json(monitor.status()));
    routes.get("/v1/health", API, request -> request.json(new Verdict("ok")));
    routes.get("/v1/ready", API, this::ready);
    routes.get(
        "/v1/openapi.yaml",
        API,
        request ->
            request
                .contentType("application/yaml")
                .result(requireNonNull(StatusRoutes.class.getResourceAsStream("/openapi.yaml"))));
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

package dev.holdfast.platform.http;

import io.javalin.config.RoutesConfig;

/** One capability's part of the API. */
public interface Routes {
  void addTo(RoutesConfig routes);
}

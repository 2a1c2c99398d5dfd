package dev.holdfast.platform.http;

/** One capability's part of the API. */
public interface Routes {
  void addTo(Router routes);
}

package dev.holdfast.platform.runtime;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stops, in reverse order, whatever was opened or started through it. */
public final class Lifecycle implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Lifecycle.class);

  private final Deque<AutoCloseable> opened = new ConcurrentLinkedDeque<>();

  public <T extends AutoCloseable> T own(T resource) {
    opened.push(resource);
    return resource;
  }

  public <T extends Service> T start(T service) {
    own(service).start();
    return service;
  }

  @Override
  public void close() {
    for (AutoCloseable next = opened.poll(); next != null; next = opened.poll()) {
      try {
        next.close();
      } catch (Exception failure) {
        LOG.warn("Could not stop {}", next.getClass().getSimpleName(), failure);
      }
    }
  }
}

package dev.holdfast.storage.ipfs;

import dev.holdfast.platform.runtime.Outage;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/**
 * The configured Kubo nodes. Work stays with one until it fails, so that its blocks stay together.
 */
public final class Nodes {
  private final List<Kubo> nodes;
  private final List<FallbackGateway> fallbacks;
  private final AtomicInteger preferred = new AtomicInteger();

  public Nodes(IpfsSettings settings) {
    this.nodes = settings.nodes().stream().map(Kubo::new).toList();
    this.fallbacks = settings.fallbackGateways().stream().map(FallbackGateway::new).toList();
  }

  public List<FallbackGateway> fallbacks() {
    return fallbacks;
  }

  public List<Kubo> all() {
    return nodes;
  }

  /** Runs the work on the preferred node. If that fails, the next call goes to another. */
  public <T> T use(Function<Kubo, T> work) {
    int index = preferred.get();
    try {
      return work.apply(nodes.get(index));
    } catch (Outage failure) {
      preferred.compareAndSet(index, (index + 1) % nodes.size());
      throw failure;
    }
  }
}

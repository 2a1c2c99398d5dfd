package dev.holdfast.storage.ipfs;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Health;
import java.io.InputStream;
import java.net.URI;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A trustless gateway, for content that the IPFS network does not deliver. Trust nothing from it.
 */
public final class FallbackGateway {
  private final Endpoint api;
  private final Health health = new Health();

  FallbackGateway(URI url) {
    this.api = new Endpoint("Gateway", url, Optional.empty());
  }

  public Health health() {
    return health;
  }

  /** The whole DAG as a CAR, or empty if the gateway says that it does not have it. */
  public Optional<InputStream> car(Cid root) {
    Supplier<InputStream> ask =
        () -> api.get("ipfs/" + root, "format=car", "dag-scope=all", "car-order=dfs");
    return health.time(() -> Refusal.emptyIf(no -> no.status() < 500 && no.status() != 429, ask));
  }

  @Override
  public String toString() {
    return api.toString();
  }
}

package dev.holdfast.storage.ipfs;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Health;
import java.io.InputStream;
import java.net.URI;
import java.util.Optional;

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
    return health.time(
        () -> {
          try {
            return Optional.of(
                api.open(
                    "GET",
                    "ipfs/" + root,
                    null,
                    "format",
                    "car",
                    "dag-scope",
                    "all",
                    "car-order",
                    "dfs"));
          } catch (Refusal refusal) {
            if (refusal.status() >= 500 || refusal.status() == 429) {
              throw refusal;
            }
            return Optional.empty();
          }
        });
  }

  @Override
  public String toString() {
    return api.toString();
  }
}

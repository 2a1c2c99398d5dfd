package dev.holdfast.chain.solana;

import dev.holdfast.chain.rpc.FailoverRpc;
import dev.holdfast.chain.rpc.JsonRpc;
import dev.holdfast.platform.runtime.Outage;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The providers that the treasuries and issuers on one Solana cluster share. Each address has a
 * history of its own to poll, and transactions have no nonces, so there is nothing else to share.
 */
public final class SolanaNetwork {
  private final SolanaRpc rpc;
  private final Clock clock;

  public SolanaNetwork(SolanaSettings settings, Clock clock) {
    this(FailoverRpc.of(settings.rpc(), isOnCluster(settings.genesisHash()), clock), clock);
  }

  /** For a simulation, which brings its own providers. */
  public SolanaNetwork(JsonRpc providers, Clock clock) {
    this.rpc = new SolanaRpc(providers);
    this.clock = clock;
  }

  public TreasurySource treasury(SolanaSettings settings) {
    return new TreasurySource(settings, rpc, clock);
  }

  /** Keeps all providers on one cluster: the configured one, or else the first that answers. */
  private static Consumer<JsonRpc> isOnCluster(Optional<String> configured) {
    var expected = new AtomicReference<@Nullable String>(configured.orElse(null));
    return provider -> {
      String actual = new SolanaRpc(provider).genesisHash();
      if (!Addresses.isAddress(actual)) {
        throw new Outage(provider + " is not a Solana node");
      }
      String wanted = expected.compareAndExchange(null, actual);
      if (wanted != null && !wanted.equals(actual)) {
        throw new Outage(
            "%s is on the cluster with genesis hash %s, not %s"
                .formatted(provider, actual, wanted));
      }
    };
  }
}

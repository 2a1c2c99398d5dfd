package dev.holdfast.chain.solana;

import dev.holdfast.chain.rpc.JsonRpc;
import dev.holdfast.platform.runtime.Outage;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps all providers on one cluster: the configured one, or else the first that answers. */
final class GenesisCheck implements Consumer<JsonRpc> {
  private final AtomicReference<@Nullable String> expected;

  GenesisCheck(Optional<String> configured) {
    expected = new AtomicReference<>(configured.orElse(null));
  }

  @Override
  public void accept(JsonRpc provider) {
    String actual = provider.call("getGenesisHash", String.class);
    if (!Addresses.isAddress(actual)) {
      throw new Outage(provider + " is not a Solana node");
    }
    String wanted = expected.compareAndExchange(null, actual);
    if (wanted != null && !wanted.equals(actual)) {
      throw new Outage(
          "%s is on the cluster with genesis hash %s, not %s".formatted(provider, actual, wanted));
    }
  }
}

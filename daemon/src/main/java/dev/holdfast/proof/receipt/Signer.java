package dev.holdfast.proof.receipt;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.holdfast.chain.evm.EvmKey;
import dev.holdfast.chain.evm.PublicRegistry;
import dev.holdfast.platform.http.HttpError;
import java.time.Duration;
import java.time.Instant;

/** Signs receipts for one registry, as long as the registry names our key. */
public final class Signer {
  private final PublicRegistry registry;
  private final EvmKey key;

  /** By second of issue, so that a flood of requests does not become a flood of RPC calls. */
  private final LoadingCache<Long, Boolean> named;

  public Signer(PublicRegistry registry, EvmKey key) {
    this.registry = registry;
    this.key = key;
    this.named =
        Caffeine.newBuilder()
            .expireAfterWrite(Duration.ofSeconds(2))
            .build(second -> registry.isOperator(key.address(), Instant.ofEpochSecond(second)));
  }

  String chain() {
    return registry.name();
  }

  SignedReceipt sign(Receipt receipt) {
    if (!named.get(receipt.issuedAt())) {
      throw new HttpError(
          503,
          "NOT_THE_OPERATOR",
          "The registry on %s does not name this service's key, %s. The operator must set chains.%s.operator_key to the one that it names."
              .formatted(chain(), key.address(), chain()));
    }
    return SignedReceipt.sign(receipt, Domain.of(registry), key);
  }
}

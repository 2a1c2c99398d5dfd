package dev.holdfast.chain.solana;

import dev.holdfast.chain.rpc.FailoverRpc;
import dev.holdfast.chain.rpc.JsonRpc;
import java.time.Clock;

/**
 * The providers that the treasuries and issuers on one Solana cluster share. Each address has a
 * history of its own to poll, and transactions have no nonces, so there is nothing else to share.
 */
public final class SolanaNetwork {
  private final SolanaRpc rpc;
  private final Clock clock;

  public SolanaNetwork(SolanaSettings settings, Clock clock) {
    this(FailoverRpc.of(settings.rpc(), new GenesisCheck(settings.genesisHash()), clock), clock);
  }

  /** For a simulation, which brings its own providers. */
  public SolanaNetwork(JsonRpc providers, Clock clock) {
    this.rpc = new SolanaRpc(providers);
    this.clock = clock;
  }

  public TreasurySource treasury(SolanaSettings settings) {
    return new TreasurySource(settings, rpc, clock);
  }
}

package dev.holdfast.chain.evm;

import dev.holdfast.chain.rpc.FailoverRpc;
import dev.holdfast.chain.rpc.JsonRpc;
import java.time.Clock;
import java.util.List;

/** Lets tests in other packages bring their own providers. */
public final class EvmChains {
  private EvmChains() {}

  public static EvmChain over(
      List<? extends JsonRpc> providers, EvmSettings settings, Clock clock) {
    var rpc = new FailoverRpc(providers, EvmNode.isOnChain(settings.chainId()), clock);
    return new EvmChain(settings, rpc, clock);
  }
}

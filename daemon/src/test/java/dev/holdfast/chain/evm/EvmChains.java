package dev.holdfast.chain.evm;

import dev.holdfast.chain.rpc.FailoverRpc;
import dev.holdfast.chain.rpc.JsonRpc;
import dev.holdfast.platform.config.Section;
import java.time.Clock;
import java.util.List;

/** Lets tests in other packages make a registry's source, and bring their own providers. */
public final class EvmChains {
  private EvmChains() {}

  public static RegistrySource read(String name, Section entry, Clock clock) {
    return new EvmNetwork(EvmSettings.read(name, entry), new EvmNetwork.Senders(), clock)
        .registry(name, entry, entry);
  }

  /** The same registry after a restart, behind these providers. */
  public static RegistrySource over(
      List<? extends JsonRpc> providers, EvmContract old, Clock clock) {
    var rpc = new FailoverRpc(providers, EvmNode.isOnChain(old.settings().chainId()), clock);
    var network = new EvmNetwork(old.settings(), rpc, new EvmNetwork.Senders(), clock);
    return new RegistrySource(
        new EvmContract(network, old.name(), old.address(), old.startBlock(), old.key()));
  }
}

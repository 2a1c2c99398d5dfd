package dev.holdfast.chain.evm;

import java.util.Optional;

/**
 * A contract that is followed on a network, of any kind.
 *
 * @param name its entry of {@code chains}, which is also its name in the API and the database
 * @param key what we call it with
 */
public record EvmContract(
    EvmNetwork network, String name, String address, long startBlock, Optional<EvmKey> key) {

  EvmNode node() {
    return network.node();
  }

  public EvmSettings settings() {
    return network.settings();
  }

  Optional<String> signer() {
    return key.map(EvmKey::address);
  }
}

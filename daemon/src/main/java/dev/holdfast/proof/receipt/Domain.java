package dev.holdfast.proof.receipt;

import dev.holdfast.chain.evm.PublicRegistry;

/** The EIP-712 domain, which binds a receipt to one registry on one chain. */
public record Domain(String name, String version, long chainId, String verifyingContract) {
  public static Domain of(PublicRegistry registry) {
    return new Domain("Holdfast", "1", registry.chainId(), registry.address());
  }
}

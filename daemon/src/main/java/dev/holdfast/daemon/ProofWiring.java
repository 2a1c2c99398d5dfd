package dev.holdfast.daemon;

import dev.holdfast.chain.Chain;
import dev.holdfast.chain.evm.EvmChain;
import dev.holdfast.content.Statements;
import dev.holdfast.receipt.ReceiptRoutes;
import dev.holdfast.receipt.Signer;
import java.util.ArrayList;

/** Signed receipts. */
final class ProofWiring {
  private ProofWiring() {}

  static void wire(Core core) {
    var signers = new ArrayList<Signer>();
    for (Chain chain : core.settings().chains()) {
      if (chain instanceof EvmChain evm) {
        evm.operatorKey().ifPresent(key -> signers.add(new Signer(evm.registry(), key)));
      }
    }
    core.routes()
        .add(new ReceiptRoutes(new Statements(core.jdbi(), core.clock()), signers, core.clock()));
  }
}

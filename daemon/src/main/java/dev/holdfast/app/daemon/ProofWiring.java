package dev.holdfast.app.daemon;

import dev.holdfast.chain.evm.EvmChain;
import dev.holdfast.chain.source.Chain;
import dev.holdfast.ledger.catalog.Statements;
import dev.holdfast.proof.receipt.ReceiptRoutes;
import dev.holdfast.proof.receipt.Signer;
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

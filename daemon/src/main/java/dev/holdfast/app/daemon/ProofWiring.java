package dev.holdfast.app.daemon;

import dev.holdfast.chain.evm.RegistrySource;
import dev.holdfast.ledger.catalog.Statements;
import dev.holdfast.proof.receipt.ReceiptRoutes;
import dev.holdfast.proof.receipt.Signer;
import java.util.ArrayList;

/** Signed receipts. */
final class ProofWiring {
  private ProofWiring() {}

  static void wire(Core core) {
    var signers = new ArrayList<Signer>();
    for (RegistrySource source : core.settings().networks().registries()) {
      source.contract().key().ifPresent(key -> signers.add(new Signer(source.registry(), key)));
    }
    core.routes()
        .add(new ReceiptRoutes(new Statements(core.jdbi(), core.clock()), signers, core.clock()));
  }
}

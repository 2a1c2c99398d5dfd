package dev.holdfast.daemon;

/** Signed receipts. */
final class ProofWiring {
  private ProofWiring() {}

  static void wire(Core core) {}
}

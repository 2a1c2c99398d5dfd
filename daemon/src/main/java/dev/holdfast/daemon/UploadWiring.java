package dev.holdfast.daemon;

/** Uploads, for payers who have no IPFS node. */
final class UploadWiring {
  private UploadWiring() {}

  static void wire(Core core) {}
}

package dev.holdfast.daemon;

/** Certificates and ownership. */
final class CertificateWiring {
  private CertificateWiring() {}

  static void wire(Core core) {}
}

package dev.holdfast.daemon;

/** Sign-in, prepaid balances and the Pinning Service API. */
final class AccountWiring {
  private AccountWiring() {}

  static void wire(Core core) {}
}

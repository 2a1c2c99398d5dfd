package dev.holdfast.daemon;

/** The web app. */
final class WebWiring {
  private WebWiring() {}

  static void wire(Core core) {}
}

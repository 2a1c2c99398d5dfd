package dev.holdfast.daemon;

import dev.holdfast.webapp.ActivityRoutes;
import dev.holdfast.webapp.Pages;
import dev.holdfast.webapp.SecurityPolicy;

/** The web app. */
final class WebWiring {
  private WebWiring() {}

  static void wire(Core core) {
    Settings settings = core.settings();
    var policy =
        new SecurityPolicy(settings.gateway().publicUrl(), settings.chains(), core.prices());
    core.routes().add(new Pages("/webapp", policy));
    core.routes().add(new ActivityRoutes(core.jdbi(), core.clock()));
  }
}

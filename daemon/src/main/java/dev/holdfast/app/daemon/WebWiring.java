package dev.holdfast.app.daemon;

import dev.holdfast.serve.webapp.ActivityRoutes;
import dev.holdfast.serve.webapp.Pages;
import dev.holdfast.serve.webapp.SecurityPolicy;

/** The web app. */
final class WebWiring {
  private WebWiring() {}

  static void wire(Core core) {
    Settings settings = core.settings();
    var policy = new SecurityPolicy(settings.gateway().publicUrl(), core.prices());
    core.routes().add(new Pages("/webapp", policy));
    core.routes().add(new ActivityRoutes(core.jdbi(), core.clock()));
  }
}

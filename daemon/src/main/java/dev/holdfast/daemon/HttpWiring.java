package dev.holdfast.daemon;

import dev.holdfast.content.Screen;
import dev.holdfast.db.Channel;
import dev.holdfast.gateway.Access;
import dev.holdfast.gateway.GatewayHandler;
import dev.holdfast.http.HttpServer;
import dev.holdfast.runtime.Service;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The two listeners. */
final class HttpWiring {
  private final Core core;

  HttpWiring(Core core) {
    this.core = core;
  }

  /** What the operator refuses to serve. */
  Screen screen() {
    return _ -> Optional.empty();
  }

  /** Call it last, when every route has been added. Returns the listeners, not yet started. */
  List<Service> listeners() {
    Settings settings = core.settings();
    var access = new Access(core.jdbi(), core.clock());
    core.listener().on(Channel.ACCESS, access::forget);
    return List.of(
        HttpServer.api(
            settings.api(),
            Stream.concat(core.routes().stream(), core.sharedRoutes().stream()).toList()),
        HttpServer.gateway(
            settings.gateway().listen(),
            settings.api(),
            core.sharedRoutes(),
            new GatewayHandler(access, settings.ipfs(), core.clock())));
  }
}

package dev.holdfast.app.daemon;

import dev.holdfast.ledger.bookkeeper.Screen;
import dev.holdfast.platform.db.Channel;
import dev.holdfast.platform.http.HttpServer;
import dev.holdfast.platform.http.RateLimits;
import dev.holdfast.platform.runtime.Loop;
import dev.holdfast.serve.denylist.AdminBlocks;
import dev.holdfast.serve.denylist.Denylists;
import dev.holdfast.serve.denylist.RootMarker;
import dev.holdfast.serve.gateway.GatewayHandler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** The two listeners, and the denylists that the gateway and the ledger share. */
final class HttpWiring {
  private final Core core;
  private final Denylists denylists;

  /** Construct it first, so that the rules are loaded before the ledger starts. */
  HttpWiring(Core core) {
    this.core = core;
    this.denylists = new Denylists(denylistDir(core.settings()), new AdminBlocks(core.jdbi()));
    core.background().add(denylists);
    core.loop("denylist files", Duration.ofMillis(500), denylists::reloadFiles);
    Loop commanded =
        core.loop("blocks by command", Duration.ofSeconds(5), denylists::reloadCommanded);
    core.listener().on(Channel.ACCESS, commanded::wake);
    core.leaderLoop(
        "marker of blocked roots", Duration.ofSeconds(1), new RootMarker(core.jdbi(), denylists));
  }

  private static Path denylistDir(Settings settings) {
    Path folder = settings.gateway().denylistDir().orElse(settings.dataDir().resolve("denylists"));
    try {
      return Files.createDirectories(folder);
    } catch (IOException e) {
      throw new IllegalStateException("cannot create " + folder + "; check data_dir", e);
    }
  }

  /** What the operator refuses to serve. */
  Screen screen() {
    return root -> denylists.current().refusal(root);
  }

  /** Call it last, when every route has been added. Returns the listeners, not yet started. */
  List<HttpServer> listeners() {
    Settings settings = core.settings();
    var gateway =
        new GatewayHandler(
            settings.gateway(),
            settings.ipfs().nodes(),
            core.jdbi(),
            core.stores().archives(),
            denylists,
            core.meters(),
            core.clock());
    core.listener().on(Channel.ACCESS, gateway::forgetAccess);
    core.loop("inspector of nodes", Duration.ofSeconds(5), gateway::inspectNodes);
    core.loop("connections to nodes", Duration.ofSeconds(1), gateway::sweepConnections);
    var limits = new RateLimits(settings.api());
    return List.of(
        HttpServer.api(
            settings.api(),
            limits,
            Stream.concat(core.routes().stream(), core.sharedRoutes().stream()).toList()),
        HttpServer.gateway(
            settings.gateway().listen(), settings.api(), limits, core.sharedRoutes(), gateway));
  }
}

package dev.holdfast.daemon;

import dev.holdfast.chain.EventStore;
import dev.holdfast.db.Channel;
import dev.holdfast.keeper.Keeper;
import dev.holdfast.status.Monitor;
import dev.holdfast.status.StatusRoutes;

/** Keeps content, and watches what it is kept on. */
final class KeeperWiring {
  private KeeperWiring() {}

  static void wire(Core core) {
    Settings settings = core.settings();
    var events = new EventStore(core.jdbi());
    var keeper =
        new Keeper(
            core.jdbi(),
            core.nodes(),
            core.replicas(),
            core.archives(),
            time -> events.allReadThrough(settings.chainNames(), time),
            settings.policy(),
            settings.keeper(),
            core.clock());
    core.background().add(keeper);
    core.listener().on(Channel.KEEPER, keeper::wake);

    var monitor =
        new Monitor(
            core.jdbi(),
            settings.chainNames(),
            core.nodes(),
            core.replicas(),
            core.archives(),
            core.clock().instant());
    core.background().add(monitor);
    core.routes().add(new StatusRoutes(monitor));
  }
}

package dev.holdfast.app.daemon;

import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ops.status.Monitor;
import dev.holdfast.ops.status.ProviderUsage;
import dev.holdfast.ops.status.StatusRoutes;
import dev.holdfast.platform.db.Channel;
import dev.holdfast.storage.audit.Auditor;
import dev.holdfast.storage.audit.PinReconciler;
import dev.holdfast.storage.capacity.Capacity;
import dev.holdfast.storage.keeper.Keeper;
import java.time.Duration;

/** Keeps content, and watches what it is kept on. */
final class KeeperWiring {
  private KeeperWiring() {}

  static void wire(Core core, Capacity capacity) {
    Settings settings = core.settings();
    var events = new Journal(core.jdbi());
    var keeper =
        new Keeper(
            core.jdbi(),
            core.stores(),
            time -> events.allReadThrough(settings.chainNames(), time),
            settings.policy(),
            settings.keeper(),
            core.meters(),
            core.clock());
    core.background().add(keeper);
    core.listener().on(Channel.KEEPER, keeper::wake);

    Duration interval = settings.audit().interval();
    core.schedule()
        .every(
            interval,
            "reconcile",
            new PinReconciler(core.jdbi(), core.stores(), core.meters())::run);
    core.schedule()
        .every(
            interval,
            "audit",
            new Auditor(core.jdbi(), core.stores(), settings.audit(), core.meters(), core.clock())
                ::run);

    var monitor =
        new Monitor(
            core.jdbi(), settings.chainNames(), core.stores(), capacity, core.clock().instant());
    core.background().add(monitor);
    core.routes().add(new StatusRoutes(monitor));
    monitor.registerGauges(core.meters());
    core.leaderLoop(
        "totals of usage", Duration.ofSeconds(10), new ProviderUsage(core.jdbi())::fold);
  }
}

package dev.holdfast.app.daemon;

import static java.util.Objects.requireNonNull;

import dev.holdfast.chain.evm.EvmAddress;
import dev.holdfast.chain.evm.EvmNetwork;
import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.ledger.bookkeeper.Bookkeeper;
import dev.holdfast.ledger.bookkeeper.Screen;
import dev.holdfast.ledger.catalog.ContentRoutes;
import dev.holdfast.ledger.catalog.Timeline;
import dev.holdfast.ledger.content.Reviews;
import dev.holdfast.ledger.journal.Escrow;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.Payments;
import dev.holdfast.ops.admin.PriceChanges;
import dev.holdfast.ops.metrics.Meters;
import dev.holdfast.platform.db.Channel;
import dev.holdfast.platform.runtime.Loop;
import dev.holdfast.platform.runtime.Step;
import java.time.Duration;
import java.util.HashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** From the chains to paid periods and back: followers, the bookkeeper and settlement. */
final class LedgerWiring {
  private static final Logger LOG = LoggerFactory.getLogger(LedgerWiring.class);

  private LedgerWiring() {}

  static void wire(Core core, Screen screen) {
    Settings settings = core.settings();
    var bookkeeper =
        new Bookkeeper(
            core.jdbi(),
            settings.policy(),
            screen,
            Meters.timeToPin(core.meters())::record,
            core.clock());
    core.listener()
        .on(
            Channel.LEDGER,
            core.loop("bookkeeper", Duration.ofMillis(500), bookkeeper::turn)::wake);
    core.schedule()
        .every(
            settings.audit().interval(), "requeue", () -> core.jdbi().useHandle(Reviews::requeue));
    var payments = new Payments(core.jdbi());
    core.leaderLoop(
        "marker of decided payments",
        Duration.ofSeconds(10),
        Step.of(() -> core.jdbi().useHandle(Escrow::moveMarks)));
    var followers = new HashMap<String, Loop>();
    settings.chains().forEach(chain -> followers.put(chain.name(), follow(core, chain)));
    for (EvmNetwork network : settings.networks().evm()) {
      network
          .doorbell(name -> requireNonNull(followers.get(name)).wake())
          .ifPresent(core.background()::add);
    }

    core.routes()
        .add(
            new ContentRoutes(
                core.catalog(),
                payments,
                new Timeline(core.jdbi()),
                wallet -> wallet.startsWith("0x") ? EvmAddress.parse(wallet) : wallet));
  }

  private static Loop follow(Core core, PaymentSource chain) {
    Loop follower =
        core.leaderLoop(
            "follower of " + chain.name(),
            chain.pollInterval(),
            chain.follower(new Journal(core.jdbi())));
    if (!chain.hasEscrow()) {
      core.loop(
          "price list of " + chain.name(),
          Duration.ofDays(1),
          new PriceChanges(core.jdbi(), chain));
    }

    chain
        .settler(core.jdbi())
        .map(settler -> core.senderLoop("sender of " + chain.name(), chain.pollInterval(), settler))
        .ifPresentOrElse(
            sender -> core.listener().on(Channel.SETTLEMENT, sender::wake),
            () ->
                LOG.warn(
                    "No key is configured for {}, so this daemon sends nothing there",
                    chain.name()));
    return follower;
  }
}

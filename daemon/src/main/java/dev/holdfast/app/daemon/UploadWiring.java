package dev.holdfast.app.daemon;

import dev.holdfast.ledger.quote.Quotes;
import dev.holdfast.serve.upload.Uploads;

/** Uploads, for payers who have no IPFS node. */
final class UploadWiring {
  private UploadWiring() {}

  static void wire(Core core) {
    Settings settings = core.settings();
    var uploads =
        new Uploads(
            settings.uploads(),
            settings.policy(),
            settings.dataDir().resolve("uploads"),
            core.jdbi(),
            core.nodes(),
            new Quotes(core.prices(), settings.policy(), core.capacity()::warningFor),
            AccountWiring.prepaidPins(core),
            core.authenticator(),
            core.clock());
    core.sharedRoutes().add(uploads);
    core.loop("uploads", uploads.interval(), uploads);
  }
}

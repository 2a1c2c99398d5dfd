package dev.holdfast.chain.solana;

import static dev.holdfast.platform.checkup.Checklist.failure;
import static dev.holdfast.platform.checkup.Checklist.warning;

import dev.holdfast.chain.rpc.HttpRpc;
import dev.holdfast.chain.rpc.JsonRpc;
import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.platform.checkup.Checklist;
import dev.holdfast.platform.checkup.ClockCheck;
import dev.holdfast.platform.runtime.Outage;
import java.time.Clock;
import java.time.Duration;

/** Checks one provider of a Solana cluster, and the treasury as it shows it. It sends nothing. */
public final class SolanaCheckup {
  /** An account's rent, and the fees of a few refunds. */
  private static final long FEW_LAMPORTS = 2_000_000;

  private final SolanaSettings settings;
  private final JsonRpc provider;
  private final SolanaRpc rpc;
  private final Clock clock;

  public SolanaCheckup(SolanaSettings settings, RpcUrl url, Clock clock) {
    this.settings = settings;
    this.provider = new HttpRpc(url, Duration.ofSeconds(20));
    this.rpc = new SolanaRpc(provider);
    this.clock = clock;
  }

  public void run(Checklist list) {
    if (!list.check("cluster", "Correct this URL, or its key, under rpc.", this::cluster)) {
      return;
    }
    new ClockCheck(clock)
        .againstChain(
            list,
            () ->
                rpc.blockTime(rpc.tip().absoluteSlot())
                    .orElseThrow(() -> new Outage("the node has no time for its newest block")));
    list.check("history", "Use a provider that keeps transaction history.", this::history);
    list.check("tokens", "Correct the mint under tokens.", this::tokens);
    list.check("refunds", "Run this again, or use another provider.", this::refunds);
  }

  private String cluster() {
    String actual = rpc.genesisHash();
    String details = provider + " is on the cluster with genesis hash " + actual;
    String expected =
        settings
            .genesisHash()
            .orElseThrow(
                () ->
                    warning(
                        details + ", which nothing confirms",
                        "If that is the cluster you mean, set genesis_hash to it."));
    if (!expected.equals(actual)) {
      throw failure(details, "Correct genesis_hash, or use a provider of that cluster.");
    }
    return details;
  }

  private String history() {
    rpc.signatures(settings.treasury(), null, 1, 0)
        .forEach(
            newest -> {
              if (rpc.transaction(newest.signature()).isEmpty()) {
                throw new Outage("the node lists a transaction that it cannot give");
              }
            });
    long first = rpc.firstAvailableSlot();
    if (first > settings.startSlot() + 1) {
      throw warning(
          "the node's history begins at slot " + first + ", after start_slot",
          "For a new treasury, set start_slot to a recent slot. Else use a provider with all history.");
    }
    return "the treasury's transactions can be read from slot " + first;
  }

  private String tokens() {
    var assets = settings.prices().assets();
    for (DatedPrices.Asset asset : assets) {
      if (!asset.isSol()) {
        var _ = rpc.mint(asset.address());
      }
      if (asset.tariffAt(clock.instant()).isEmpty()) {
        throw warning(
            asset.symbol() + " has no price today, so payments in it buy nothing",
            "Add a price whose `from` is not in the future.");
      }
    }
    return assets.size() + " accepted, each with a price";
  }

  private String refunds() {
    if (settings.treasuryKeypair().isEmpty()) {
      throw warning(
          "there is no keypair, so rejected payments stay owed",
          "Set treasury_keypair_file, or refund them by hand.");
    }
    long lamports = rpc.lamports(settings.treasury());
    String details = "the treasury holds " + lamports + " lamports";
    if (lamports < FEW_LAMPORTS) {
      throw warning(
          details + ", too few for its rent and the fees of refunds",
          "Send 0.01 SOL to " + settings.treasury() + ".");
    }
    return details;
  }
}

package dev.holdfast.chain.solana;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.ledger.fold.Price;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.quote.Terms;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;

/** A treasury as anyone with a node and the published terms can read it. */
public final class PublicTreasury {
  private final TreasurySource chain;

  /** Throws {@link IllegalArgumentException} if the terms are not those of a treasury. */
  public PublicTreasury(Terms terms, RpcUrl rpc, Clock clock) {
    var settings =
        new SolanaSettings(
            terms.name(),
            List.of(rpc),
            /* publicRpcUrl= */ Optional.empty(),
            /* explorerUrl= */ Optional.empty(),
            /* genesisHash= */ Optional.empty(),
            Addresses.parse(requireNonNullElse(terms.treasury(), "")),
            /* treasuryKeypair= */ Optional.empty(),
            Math.max(0, requireNonNullElse(terms.startBlock(), 0L)),
            Duration.ofSeconds(2),
            /* priorityFee= */ 0,
            /* maxPriorityFee= */ 0,
            prices(requireNonNullElse(terms.prices(), List.of())));
    this.chain = new SolanaNetwork(settings, clock).treasury(settings);
  }

  /** Every finalized event, oldest first. */
  public List<JournalEntry> history() {
    return chain.history();
  }

  private static DatedPrices prices(List<Terms.DatedPrice> dated) {
    if (dated.isEmpty()) {
      throw new IllegalArgumentException("it has no prices");
    }
    var assets = new LinkedHashMap<String, DatedPrices.Asset>();
    for (Terms.DatedPrice entry : dated) {
      assets
          .computeIfAbsent(
              Addresses.parse(entry.token()),
              address -> new DatedPrices.Asset(address, address, new TreeMap<>()))
          .prices()
          .put(
              entry.from(),
              Optional.ofNullable(entry.price())
                  .map(
                      price ->
                          new DatedPrices.Tariff(
                              new Price(price),
                              requireNonNullElse(entry.minimum(), BigInteger.ONE))));
    }
    return new DatedPrices(List.copyOf(assets.values()));
  }
}

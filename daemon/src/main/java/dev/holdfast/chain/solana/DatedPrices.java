package dev.holdfast.chain.solana;

import dev.holdfast.ledger.fold.Price;
import dev.holdfast.ledger.quote.Terms;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import java.math.BigInteger;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What the operator accepts, and at what price, at any time. Only the past of this list decides
 * what a transaction means, so adding a future price never changes history.
 *
 * @param assets the default first
 */
public record DatedPrices(List<Asset> assets) {
  /** Stands for SOL wherever a mint is expected. It is the System program's address. */
  public static final String SOL = "11111111111111111111111111111111";

  /** A price, and the least payment that is taken at it, in base units. */
  public record Tariff(Price price, BigInteger minimum) {}

  /** A tariff holds until the next. An empty one means that the asset is no longer accepted. */
  public record Asset(
      String symbol, String address, NavigableMap<Instant, Optional<Tariff>> prices) {
    Optional<Tariff> tariffAt(Instant time) {
      return Optional.ofNullable(prices.floorEntry(time)).flatMap(Map.Entry::getValue);
    }

    boolean isSol() {
      return address.equals(SOL);
    }
  }

  static DatedPrices read(Section chain) {
    var assets = new ArrayList<Asset>();
    for (Section token : chain.sections("tokens")) {
      Asset asset = asset(token);
      if (assets.stream()
          .anyMatch(
              it ->
                  it.address().equals(asset.address())
                      || it.symbol().equalsIgnoreCase(asset.symbol()))) {
        throw token.invalid(
            "symbol", "this token is listed twice; put all its prices in one entry");
      }
      assets.add(asset);
    }
    if (assets.isEmpty()) {
      throw chain.missing("tokens");
    }
    return new DatedPrices(List.copyOf(assets));
  }

  Optional<Price> priceAt(String asset, Instant time) {
    return tariffAt(asset, time).map(Tariff::price);
  }

  Optional<Tariff> tariffAt(String asset, Instant time) {
    return assets.stream()
        .filter(it -> it.address().equals(asset))
        .findAny()
        .flatMap(it -> it.tariffAt(time));
  }

  List<Terms.DatedPrice> dated() {
    var dated = new ArrayList<Terms.DatedPrice>();
    for (Asset asset : assets) {
      for (var entry : asset.prices().entrySet()) {
        Optional<Tariff> tariff = entry.getValue();
        dated.add(
            new Terms.DatedPrice(
                asset.address(),
                entry.getKey(),
                tariff.map(it -> it.price().perGibDay()).orElse(null),
                tariff.map(Tariff::minimum).orElse(null)));
      }
    }
    return dated;
  }

  List<String> mints() {
    return assets.stream().filter(it -> !it.isSol()).map(Asset::address).toList();
  }

  /**
   * A network fee in an asset's base units, rounded down: as much of it as buys the same storage.
   * Zero if SOL or the asset had no price, because there is then no rate.
   */
  BigInteger feeIn(String asset, long lamports, Instant time) {
    var fee = BigInteger.valueOf(lamports);
    if (asset.equals(SOL)) {
      return fee;
    }
    return priceAt(SOL, time)
        .flatMap(
            sol ->
                priceAt(asset, time)
                    .map(it -> fee.multiply(it.perGibDay()).divide(sol.perGibDay())))
        .orElse(BigInteger.ZERO);
  }

  private static Asset asset(Section token) {
    String symbol = token.required("symbol", DatedPrices::symbol);
    Optional<String> mint = token.optional("mint", Addresses::parse);
    if (mint.isPresent() == symbol.equalsIgnoreCase("SOL")) {
      throw mint.isPresent()
          ? token.invalid("mint", "SOL has no mint; remove it, or use another symbol")
          : token.missing("mint");
    }
    var prices = new TreeMap<Instant, Optional<Tariff>>();
    for (Section entry : token.sections("prices")) {
      Instant from = entry.required("from", DatedPrices::time);
      if (prices.containsKey(from)) {
        throw entry.invalid("from", "another price starts at the same time; remove one of them");
      }
      var minimum =
          BigInteger.valueOf(
              entry.optional("minimum", Values.longBetween(1, Long.MAX_VALUE)).orElse(1L));
      prices.put(
          from,
          entry.required("price", DatedPrices::price).map(price -> new Tariff(price, minimum)));
    }
    if (prices.isEmpty()) {
      throw token.missing("prices");
    }
    return new Asset(symbol, mint.orElse(SOL), Collections.unmodifiableNavigableMap(prices));
  }

  private static String symbol(String text) {
    if (!text.matches("[A-Za-z0-9$._-]{1,16}")) {
      throw new IllegalArgumentException("write up to 16 letters and digits, such as SOL or USDC");
    }
    return text;
  }

  private static Instant time(String text) {
    try {
      return OffsetDateTime.parse(text.contains("T") ? text : text + "T00:00:00Z").toInstant();
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException("write 2026-07-01, or 2026-07-01T12:00:00Z");
    }
  }

  private static Optional<Price> price(String text) {
    if (text.equals("none")) {
      return Optional.empty();
    }
    if (!text.matches("\\d[\\d_]{0,39}")) {
      throw new IllegalArgumentException(
          "write whole base units per GiB-day (10000000 is 0.01 SOL), or none to stop accepting it");
    }
    return Optional.of(new Price(new BigInteger(text.replace("_", ""))));
  }
}

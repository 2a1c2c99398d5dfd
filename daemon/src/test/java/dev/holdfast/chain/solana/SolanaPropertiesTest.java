package dev.holdfast.chain.solana;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.fold.Price;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.platform.cid.Cid;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.p2p.solanaj.utils.Base58;

class SolanaPropertiesTest {
  private static final String TOKEN = "token";

  @Property(seed = "1", tries = 300)
  void anyMemoHasAPurposeThatTheDatabaseCanHold(@ForAll Memo.Action action, @ForAll String text) {
    for (String memo : List.of(text, new Memo(action, text).text())) {
      assertThat(Memo.purposeOf(List.of(memo)).toString()).doesNotContain("\0");
    }
  }

  @Property(seed = "2", tries = 100)
  void ourOwnMemoReadsBackThroughSpaces(@ForAll byte[] block, @ForAll boolean parse) {
    var pin = new Purpose.Pin(Cid.of(0x55, block), parse);

    assertThat(Memo.purposeOf(List.of(" " + Memo.of(pin).text() + "\r\n"))).isEqualTo(pin);
  }

  @Property(seed = "3", tries = 100)
  void onlyThirtyTwoBytesAreAnAddress(@ForAll @Size(min = 28, max = 36) byte[] bytes) {
    assertThat(Addresses.isAddress(Base58.encode(bytes))).isEqualTo(bytes.length == 32);
  }

  @Property(seed = "4", tries = 300)
  void aFeeInTokensBuysAsMuchAsTheLamportsOrJustLess(
      @ForAll @LongRange(min = 1) long solPrice,
      @ForAll @LongRange(min = 1) long tokenPrice,
      @ForAll @LongRange(max = 100_005_000) long lamports) {
    var prices =
        new DatedPrices(List.of(asset(DatedPrices.SOL, solPrice), asset(TOKEN, tokenPrice)));
    var token = new Price(BigInteger.valueOf(tokenPrice));
    BigInteger credit =
        new Price(BigInteger.valueOf(solPrice)).creditFor(BigInteger.valueOf(lamports)).value();

    BigInteger fee = prices.feeIn(TOKEN, lamports, Instant.EPOCH);

    assertThat(credit)
        .isBetween(token.creditFor(fee).value(), token.creditFor(fee.add(BigInteger.ONE)).value());
  }

  private static DatedPrices.Asset asset(String address, long price) {
    return new DatedPrices.Asset(
        address,
        address,
        new TreeMap<>(
            Map.of(
                Instant.EPOCH,
                Optional.of(
                    new DatedPrices.Tariff(
                        new Price(BigInteger.valueOf(price)), BigInteger.ONE)))));
  }
}

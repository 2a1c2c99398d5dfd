package dev.holdfast.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;

class EvmPropertiesTest {
  @Property(seed = "1", tries = 200)
  void aRangeFindsAnyLimitAndWastesFewCalls(@ForAll @IntRange(min = 1, max = 20_000) int limit) {
    var range = new LogRange(10_000);
    long read = 0;
    for (int calls = 0; calls < 1000; calls++) {
      long size = range.size();
      assertThat(size).isBetween(1L, 10_000L);
      if (size > limit) {
        range.refused(size);
      } else {
        range.succeeded(size);
        read += size;
      }
    }
    assertThat(read).isGreaterThan(600L * Math.min(limit, 10_000));
  }

  @Property(seed = "1", tries = 500)
  void raisedFeesReplaceTheOldOnesAndStayUnderTheCap(
      @ForAll @LongRange(max = 1000) long max,
      @ForAll @LongRange(max = 1000) long tip,
      @ForAll @LongRange(max = 2000) long market,
      @ForAll @LongRange(max = 3000) long cap) {
    Fees old = fees(max, Math.min(tip, max));
    var raised = old.raised(fees(market, market / 2), BigInteger.valueOf(cap));

    assertThat(raised.isPresent()).isEqualTo(cap * 10 > max * 11);
    raised.ifPresent(
        it -> {
          assertThat(it.max().longValue() * 10).isBetween(max * 11, cap * 10);
          assertThat(it.tip().longValue() * 10)
              .isBetween(old.tip().longValue() * 11, it.max().longValue() * 10);
        });
  }

  private static Fees fees(long max, long tip) {
    return new Fees(BigInteger.valueOf(max), BigInteger.valueOf(tip));
  }
}

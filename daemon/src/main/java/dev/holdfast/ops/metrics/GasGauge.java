package dev.holdfast.ops.metrics;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.math.BigDecimal;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** The coin that a chain's key has for fees. NaN until it has been read, since zero is an alarm. */
public final class GasGauge implements Step {
  private final Supplier<BigDecimal> balance;
  private final BooleanSupplier retired;
  private volatile double coins = Double.NaN;

  public GasGauge(
      MeterRegistry meters, String chain, Supplier<BigDecimal> balance, BooleanSupplier retired) {
    this.retired = retired;
    this.balance = balance;
    Gauge.builder("holdfast.operator.gas", () -> coins).tag("chain", chain).register(meters);
  }

  @Override
  public boolean step() {
    try {
      coins = retired.getAsBoolean() ? Double.NaN : balance.get().doubleValue();
    } catch (Outage _) {
      // The follower reports the provider. Asking again sooner would only add to its load.
    }
    return false;
  }
}

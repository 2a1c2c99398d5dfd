package dev.holdfast.testchain.bench;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Repeated measurements of one thing. */
record Series(List<Double> values) {
  Series {
    values = List.copyOf(values);
  }

  static Series of(double value) {
    return new Series(List.of(value));
  }

  static <T> Series of(List<T> samples, ToDoubleFunction<T> value) {
    return new Series(samples.stream().map(value::applyAsDouble).toList());
  }

  double median() {
    List<Double> sorted = values.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  /** The median, and the range if there is one. */
  @Override
  public String toString() {
    double least = Collections.min(values);
    double most = Collections.max(values);
    return figure(median())
        + (least == most ? "" : " (" + figure(least) + " to " + figure(most) + ")");
  }

  /** Three significant digits, or all that stand before the point. */
  static String figure(double value) {
    double size = Math.abs(value);
    int decimals = size >= 100 || value == Math.rint(value) ? 0 : size >= 10 ? 1 : 2;
    return String.format(Locale.ROOT, "%,." + decimals + "f", value);
  }
}

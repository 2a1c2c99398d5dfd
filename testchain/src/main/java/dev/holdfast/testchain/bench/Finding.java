package dev.holdfast.testchain.bench;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/** One line of the report: Holdfast's figure, beside a baseline's where there is one. */
record Finding(
    String work,
    String unit,
    Series ours,
    @Nullable String baselineName,
    @Nullable Series baseline,
    Target target) {

  static Finding alone(String work, String unit, double value, Target target) {
    return new Finding(work, unit, Series.of(value), null, null, target);
  }

  @JsonProperty
  @Nullable Double ratio() {
    return baseline == null || baseline.median() == 0 ? null : ours.median() / baseline.median();
  }

  @JsonProperty
  boolean met() {
    return target.isMetBy(ours.median(), baseline == null ? 0 : baseline.median());
  }

  @Override
  public String toString() {
    var text = new StringBuilder(work + ": " + ours + " " + unit);
    if (baseline != null) {
      text.append("\n    ").append(baselineName).append(": ").append(baseline);
    }
    Double ratio = ratio();
    if (ratio != null) {
      text.append("; ratio ").append(Series.figure(ratio));
    }
    String bound = Series.figure(target.bound());
    String goal =
        switch (target.kind()) {
          case AT_LEAST_TIMES -> "at least " + bound + "x";
          case AT_MOST_TIMES -> "at most " + bound + "x";
          case AT_MOST_MORE -> "at most " + bound + (baseline == null ? "" : " more");
          case NONE -> "";
        };
    return goal.isEmpty()
        ? text.toString()
        : text + "; target " + goal + (met() ? ": met" : ": MISSED");
  }
}

package dev.holdfast.testchain.bench;

/** What a figure should come to. */
record Target(Kind kind, double bound) {
  enum Kind {
    AT_LEAST_TIMES,
    AT_MOST_TIMES,
    AT_MOST_MORE,
    /** The figure is for the record. */
    NONE
  }

  static final Target NONE = new Target(Kind.NONE, 0);

  static Target atLeast(double times) {
    return new Target(Kind.AT_LEAST_TIMES, times);
  }

  static Target atMost(double times) {
    return new Target(Kind.AT_MOST_TIMES, times);
  }

  /** With no baseline, this bounds the figure itself. */
  static Target atMostMore(double units) {
    return new Target(Kind.AT_MOST_MORE, units);
  }

  boolean isMetBy(double ours, double baseline) {
    return switch (kind) {
      case AT_LEAST_TIMES -> ours >= bound * baseline;
      case AT_MOST_TIMES -> ours <= bound * baseline;
      case AT_MOST_MORE -> ours <= baseline + bound;
      case NONE -> true;
    };
  }
}

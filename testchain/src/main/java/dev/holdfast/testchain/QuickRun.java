package dev.holdfast.testchain;

/** Surefire runs the tests that carry no tag in a JVM of their own, which may have no stack. */
final class QuickRun {
  static final String PROPERTY = "holdfast.test.quick";

  private QuickRun() {}

  /** Throws an error rather than an exception, which a wait would swallow and retry. */
  static void refuse(String what) {
    if (Boolean.getBoolean(PROPERTY)) {
      throw new AssertionError(
          "A quick test asked for " + what + ". Put @Tag(\"stack\") on the test's class.");
    }
  }
}

package dev.holdfast.platform.runtime;

/** One bounded turn of a loop. */
@FunctionalInterface
public interface Step {
  /** Returns true if more work is waiting, so that the next turn should follow at once. */
  boolean step();

  /** Work that is done in one turn. */
  static Step of(Runnable work) {
    return () -> {
      work.run();
      return false;
    };
  }
}

package dev.holdfast.testchain;

/**
 * A server of the stack. Its addresses are fixed at construction and its state lives in a directory
 * of its own, so it comes back the same however it went down.
 */
public interface Part extends AutoCloseable {
  /** Returns once the part answers requests. Does nothing if it is running. */
  void start();

  /** Shuts down in good order and returns once the part is gone. */
  void stop();

  /** Ends the part without warning, as a crash would. */
  void kill();

  default void restart() {
    stop();
    start();
  }

  @Override
  default void close() {
    stop();
  }
}

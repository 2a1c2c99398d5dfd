package dev.holdfast.platform.runtime;

/** A part that runs in the background. Constructing one starts nothing. */
public interface Service extends AutoCloseable {
  void start();

  @Override
  void close();
}

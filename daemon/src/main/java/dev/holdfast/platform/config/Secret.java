package dev.holdfast.platform.config;

/** Text that must not be printed by accident. */
public record Secret(String reveal) {
  @Override
  public String toString() {
    return "[secret]";
  }
}

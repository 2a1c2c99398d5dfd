package dev.holdfast.platform.config;

/** A setting is unknown, missing or wrong. The message gives the key, the line and the fix. */
public final class ConfigException extends RuntimeException {
  public ConfigException(String message) {
    super(message);
  }
}

package dev.holdfast.platform.checkup;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of one check.
 *
 * @param subject the part of the configuration that was checked
 * @param fix null only if all is well
 */
public record Finding(
    String subject, String check, Result result, String details, @Nullable String fix) {

  /** With a warning the daemon works, though not as well as it could. */
  public enum Result {
    OK,
    WARN,
    FAIL;

    @JsonValue
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}

package dev.holdfast.proof.verify;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.holdfast.platform.text.Printable;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/** One finding. Its detail may quote the service, so it is made printable here. */
public record Check(String name, Result result, String detail) {
  public enum Result {
    PASS,
    FAIL,
    /** Neither shown nor refuted. */
    UNKNOWN;

    @JsonValue
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Check {
    detail = Printable.of(detail, 1000);
  }

  static Check pass(String name, String detail) {
    return new Check(name, Result.PASS, detail);
  }

  static Check fail(String name, String detail) {
    return new Check(name, Result.FAIL, detail);
  }

  static Check unknown(String name, String detail) {
    return new Check(name, Result.UNKNOWN, detail);
  }

  /** The first few of a list that may be as long as the service likes. */
  static String some(Collection<String> items) {
    return items.stream().limit(3).collect(Collectors.joining("; "))
        + (items.size() > 3 ? "; and " + (items.size() - 3) + " more" : "");
  }
}

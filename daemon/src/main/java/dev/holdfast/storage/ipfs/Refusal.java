package dev.holdfast.storage.ipfs;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.Printable;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** A node answered, and its answer was an error. */
public final class Refusal extends Outage {
  private static final Pattern OWN_TROUBLE =
      Pattern.compile(
          "(?i)context (canceled|deadline)|closed|shut(ting )?down|no space|disk|quota|datastore|flatfs|leveldb|pebble"
              + "|too many open|permission denied|read-only|input/output|no such file|could not find|not found|failed to fetch|different hash");

  private final int status;
  private final String reason;

  Refusal(String who, int status, String reason) {
    super(who + " refused: " + Printable.of(reason, 400));
    this.status = status;
    this.reason = reason;
  }

  /** Makes a call, and takes a refusal of this kind for the answer that there is nothing. */
  static <T> Optional<T> emptyIf(Predicate<Refusal> kind, Supplier<T> call) {
    try {
      return Optional.of(call.get());
    } catch (Refusal refusal) {
      if (kind.test(refusal)) {
        return Optional.empty();
      }
      throw refusal;
    }
  }

  /** Whether Kubo choked on the content, as opposed to being in trouble or out of time itself. */
  public boolean isAboutContent() {
    return status == 500 && !OWN_TROUBLE.matcher(reason).find();
  }

  public int status() {
    return status;
  }

  /** The node's own words, which may quote a stranger's content. */
  public String reason() {
    return reason;
  }
}

package dev.holdfast.chain.anchor;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import java.util.Optional;

/** Keeps the store equal to one chain. An address that fails holds up no other. */
public record AnchorFollower(AnchorSource chain, AnchorStore store, Runnable changed)
    implements Step {

  @Override
  public boolean step() {
    boolean more = false;
    Outage failure = null;
    for (String source : chain.addresses()) {
      try {
        more |= follow(source);
      } catch (Outage e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
    return more;
  }

  private boolean follow(String source) {
    Optional<String> cursor = store.cursor(chain.name(), source);
    Optional<AnchorSource.Scan> scan = chain.scan(source, cursor);
    if (scan.isPresent() && store.store(chain.name(), source, cursor, scan.get())) {
      changed.run();
    }
    return scan.filter(AnchorSource.Scan::more).isPresent();
  }
}

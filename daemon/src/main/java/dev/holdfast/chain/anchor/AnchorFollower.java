package dev.holdfast.chain.anchor;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import java.util.Optional;

/** Keeps the store equal to one chain. A source that fails holds up no other. */
public final class AnchorFollower implements Step {
  private final AnchorChain chain;
  private final AnchorStore store;
  private final Runnable changed;

  public AnchorFollower(AnchorChain chain, AnchorStore store, Runnable changed) {
    this.chain = chain;
    this.store = store;
    this.changed = changed;
  }

  @Override
  public boolean step() {
    boolean more = false;
    Outage failure = null;
    for (String source : chain.sources()) {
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
    Optional<AnchorChain.Scan> scan = chain.scan(source, cursor);
    if (scan.isPresent() && store.store(chain.name(), source, cursor, scan.get())) {
      changed.run();
    }
    return scan.filter(AnchorChain.Scan::more).isPresent();
  }
}

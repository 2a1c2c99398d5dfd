package dev.holdfast.storage.keeper;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.ipfs.Replicas;
import java.util.Collection;
import java.util.Set;

/**
 * Whether a root is kept well enough. The keeper and the audits record each answer, and the
 * database's {@code is_kept} asks for both, so everything that says "pinned" rests on these rules.
 *
 * @param configured the names of the archives; a copy in any other is none
 */
public record Durability(Set<String> configured, int archives, int nodes, int services) {
  public boolean enoughArchives(Collection<String> holders) {
    return configured.stream().filter(holders::contains).count() >= archives;
  }

  public boolean enoughNodes(int holders) {
    return holders >= nodes;
  }

  /** Throws if the answer hangs on a pinning service that could not be asked. */
  public boolean enoughReplicas(Replicas.Count count) {
    if (!enoughNodes(count.own())) {
      return false;
    }
    boolean enough = count.remote().size() >= services;
    Outage unanswered = count.unanswered();
    if (!enough && unanswered != null) {
      throw unanswered;
    }
    return enough;
  }
}

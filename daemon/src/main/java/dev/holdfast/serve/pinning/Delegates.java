package dev.holdfast.serve.pinning;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import dev.holdfast.storage.ipfs.Kubo;
import java.util.List;
import java.util.stream.Stream;

/** The addresses at which a client can reach our nodes, to speed up the transfer. */
public final class Delegates implements Step {
  private static final int MOST = 20;

  private final List<Kubo> nodes;
  private final List<String> configured;
  private final OriginFilter filter;
  private volatile List<String> known;

  public Delegates(List<Kubo> nodes, List<String> configured, OriginFilter filter) {
    this.nodes = nodes;
    this.configured = configured;
    this.filter = filter;
    this.known = configured;
  }

  /** Never empty. Throws {@link Outage} only if no node has answered since the start. */
  List<String> get() {
    if (known.isEmpty()) {
      step();
    }
    return known;
  }

  /** Asks the nodes again. */
  @Override
  public boolean step() {
    if (configured.isEmpty()) {
      List<String> found = nodes.stream().flatMap(this::addresses).distinct().limit(MOST).toList();
      if (found.isEmpty()) {
        throw new Outage("no IPFS node tells its addresses");
      }
      known = found;
    }
    return false;
  }

  /** A node with only private addresses is named by its id, which a client can look up. */
  private Stream<String> addresses(Kubo node) {
    try {
      Kubo.Identity peer = node.identity();
      List<String> usable = peer.addresses().stream().filter(filter::admits).toList();
      return usable.isEmpty()
          ? Stream.of("/p2p/" + peer.id())
          : usable.stream().limit(Math.max(1, MOST / nodes.size()));
    } catch (Outage down) {
      return Stream.empty();
    }
  }
}

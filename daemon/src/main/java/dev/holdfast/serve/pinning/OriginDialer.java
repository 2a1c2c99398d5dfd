package dev.holdfast.serve.pinning;

import dev.holdfast.ledger.balance.PinSearch;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.platform.runtime.Step;
import dev.holdfast.storage.ipfs.Kubo;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Connects our nodes to the origins of pins that are being fetched. A failed dial fails nothing.
 */
public final class OriginDialer implements Step {
  private static final Logger LOG = LoggerFactory.getLogger(OriginDialer.class);
  private static final int REQUESTS_PER_STEP = 50;
  private static final Duration AGAIN = Duration.ofMinutes(2);

  private final PinSearch pins;
  private final OriginFilter filter;
  private final List<Kubo> nodes;
  private final Semaphore lines = new Semaphore(64);

  public OriginDialer(PinSearch pins, OriginFilter filter, List<Kubo> nodes) {
    this.pins = pins;
    this.filter = filter;
    this.nodes = nodes;
  }

  @Override
  public boolean step() {
    List<String> origins = pins.takeOriginsToDial(REQUESTS_PER_STEP, AGAIN);
    origins.forEach(origin -> nodes.forEach(node -> start(node, origin)));
    return !origins.isEmpty();
  }

  private void start(Kubo node, String origin) {
    Pause.until(lines::acquire);
    Thread.startVirtualThread(
        () -> {
          try {
            filter.dialable(origin).forEach(address -> dial(node, address));
          } finally {
            lines.release();
          }
        });
  }

  private static void dial(Kubo node, String address) {
    try {
      node.connect(address);
    } catch (Outage e) {
      LOG.debug("An origin did not answer: {}", e.getMessage());
    }
  }
}

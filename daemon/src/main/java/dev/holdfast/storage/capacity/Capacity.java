package dev.holdfast.storage.capacity;

import dev.holdfast.ledger.quote.CapacityWarning;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import dev.holdfast.platform.text.Units;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The latest measurements. A step takes new ones, so that no request waits for any. */
public final class Capacity implements Step {
  private static final Logger LOG = LoggerFactory.getLogger(Capacity.class);

  private final List<Supplier<Optional<Space>>> gauges;
  private final Map<Integer, Space> latest = new ConcurrentHashMap<>();
  private Level reported = Level.OK;

  public Capacity(Spaces spaces) {
    this.gauges = spaces.gauges();
  }

  /** A place that cannot be measured now keeps its last measurement. */
  @Override
  public boolean step() {
    for (int i = 0; i < gauges.size(); i++) {
      try {
        Optional<Space> space = gauges.get(i).get();
        if (space.isPresent()) {
          latest.put(i, space.get());
        }
      } catch (Outage | JdbiException e) {
        LOG.debug("Free space cannot be measured: {}", Outage.describe(e));
      }
    }
    report();
    return false;
  }

  private void report() {
    Level level = level();
    if (level == reported) {
      return;
    }
    reported = level;
    if (level == Level.OK) {
      LOG.info("There is room for new content again");
      return;
    }
    latest.values().stream()
        .filter(space -> space.levelAfter(0) == level)
        .forEach(
            space ->
                LOG.warn(
                    "Quotes warn that capacity is {}: {} has {} left",
                    level,
                    space.name(),
                    Units.bytes(space.free())));
  }

  public Level level() {
    return levelAfter(0);
  }

  /** Of the fullest place, from 0 to 1. */
  public double usedRatio() {
    return latest.values().stream().mapToDouble(Space::usedRatio).max().orElse(0);
  }

  /** What to tell somebody who is about to pay for so many bytes that are not stored yet. */
  public Optional<CapacityWarning> warningFor(long newBytes) {
    return switch (newBytes == 0 ? Level.OK : levelAfter(newBytes)) {
      case OK -> Optional.empty();
      case LOW -> Optional.of(CapacityWarning.LOW);
      case FULL -> Optional.of(CapacityWarning.FULL);
    };
  }

  private Level levelAfter(long bytes) {
    return latest.values().stream()
        .map(space -> space.levelAfter(bytes))
        .max(Comparator.naturalOrder())
        .orElse(Level.OK);
  }
}

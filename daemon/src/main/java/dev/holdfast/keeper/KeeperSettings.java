package dev.holdfast.keeper;

import dev.holdfast.capacity.CapacitySettings;
import dev.holdfast.config.Section;
import dev.holdfast.config.Values;

/**
 * Bounds on the keeper's work.
 *
 * @param workers roots in hand at once; most of them are only waiting for the network
 * @param largePasses large DAGs being hashed and archived at once
 */
public record KeeperSettings(int workers, int largePasses, CapacitySettings capacity) {
  public static KeeperSettings read(Section section) {
    return new KeeperSettings(
        section.optional("workers", Values.intBetween(2, 4096)).orElse(128),
        section.optional("large_passes", Values.intBetween(1, 64)).orElse(2),
        CapacitySettings.read(section));
  }
}

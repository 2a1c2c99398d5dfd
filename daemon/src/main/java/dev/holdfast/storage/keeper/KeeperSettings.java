package dev.holdfast.storage.keeper;

import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import dev.holdfast.storage.capacity.CapacitySettings;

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

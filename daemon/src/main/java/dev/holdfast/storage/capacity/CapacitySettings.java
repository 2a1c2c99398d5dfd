package dev.holdfast.storage.capacity;

import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.text.Units;
import java.util.Optional;

/**
 * The operator's bounds on what is stored.
 *
 * @param limit the most content to hold, counting each root once
 * @param diskReserve what is left free on every disk
 */
public record CapacitySettings(Optional<Long> limit, long diskReserve) {
  public static CapacitySettings read(Section section) {
    return new CapacitySettings(
        section.optional("capacity", Units::parseBytes),
        section.optional("disk_reserve", Units::parseBytes).orElse(1L << 30));
  }
}

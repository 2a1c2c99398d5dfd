package dev.holdfast.storage.capacity;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

class SpaceTest {
  private static final long GIB = 1L << 30;

  @Test
  void theSizeBeingQuotedCounts() {
    var space = new Space("disk", 80 * GIB, 20 * GIB, true);

    assertThat(space.usedRatio()).isEqualTo(0.8);
    assertThat(space.levelAfter(10 * GIB - 1)).isEqualTo(Level.OK);
    assertThat(space.levelAfter(10 * GIB)).isEqualTo(Level.LOW);
    assertThat(space.levelAfter(20 * GIB)).isEqualTo(Level.LOW);
    assertThat(space.levelAfter(20 * GIB + 1)).isEqualTo(Level.FULL);
  }

  @Test
  void aDiskThatHoldsNoContentOnlyNeedsItsReserve() {
    assertThat(new Space("disk", GIB, GIB, false).levelAfter(100 * GIB)).isEqualTo(Level.OK);
    assertThat(new Space("disk", GIB, -1, false).levelAfter(1)).isEqualTo(Level.FULL);
  }

  @Property(seed = "1", tries = 300)
  void moreContentNeverLeavesMoreRoom(
      @ForAll @LongRange long used,
      @ForAll long free,
      @ForAll @LongRange long a,
      @ForAll @LongRange long b) {
    var space = new Space("disk", used, free, true);

    assertThat(space.usedRatio()).isBetween(0.0, 1.0);
    assertThat(space.levelAfter(Math.min(a, b)))
        .isLessThanOrEqualTo(space.levelAfter(Math.max(a, b)));
  }
}

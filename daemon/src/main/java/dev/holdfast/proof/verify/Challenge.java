package dev.holdfast.proof.verify;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** Holds the gateway's blocks against the CID, and the size that was billed against the blocks. */
final class Challenge {
  /** At the usual 256 KiB a block, a sample would fetch most of such a DAG anyway. */
  static final long WALKED_WHOLE = 64 << 20;

  private Challenge() {}

  static List<Check> run(Blocks source, Cid root, long size, boolean full, RandomGenerator random) {
    try {
      Optional<ByteSample> sample =
          full || size <= WALKED_WHOLE
              ? Optional.empty()
              : ByteSample.of(source, root, size, random);
      return sample
          .map(drawn -> sampled(drawn, size))
          .orElseGet(() -> walked(Walk.of(source, root, size), size));
    } catch (Outage failure) {
      return List.of(
          Check.fail("blocks", Outage.describe(failure)),
          Check.unknown("size", "it cannot be measured without the blocks"));
    }
  }

  private static List<Check> sampled(ByteSample sample, long size) {
    return List.of(
        Check.pass(
            "blocks",
            "%d random bytes led through %d blocks, all intact; that finds a loss of 1%% of the bytes 99 times in 100"
                .formatted(sample.draws(), sample.blocks())),
        Check.unknown(
            "size",
            "%d bytes is within the %d that the content's links declare; --full measures it"
                .formatted(size, sample.mostBytes())));
  }

  private static List<Check> walked(Walk walk, long size) {
    if (walk.bytes() > size) {
      return List.of(
          Check.unknown("blocks", "stopped after " + walk.blocks() + ", past the receipt's size"),
          Check.fail(
              "size",
              "the receipt says %d bytes, but there are at least %d"
                  .formatted(size, walk.bytes())));
    }
    if (walk.opaque() && walk.bytes() < size) {
      String why = "some block has links in a format that verify cannot read";
      return List.of(
          Check.unknown("blocks", walk.blocks() + " are intact, but " + why),
          Check.unknown("size", "%d of %d bytes were reached".formatted(walk.bytes(), size)));
    }
    return List.of(
        Check.pass("blocks", "every block is served and intact, " + walk.blocks() + " in all"),
        walk.bytes() == size
            ? Check.pass("size", "the blocks add up to " + size + " bytes")
            : Check.fail(
                "size",
                "the receipt says %d bytes, but the blocks add up to %d"
                    .formatted(size, walk.bytes())));
  }
}

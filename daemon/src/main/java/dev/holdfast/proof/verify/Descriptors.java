package dev.holdfast.proof.verify;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.dag.Descriptor;
import dev.holdfast.platform.dag.FileBytes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** Reads descriptors and measures their roots through the gateway, each once. */
final class Descriptors {
  private static final long LARGEST_ROOT = 1L << 41;

  private final Blocks source;
  private final Map<Cid, List<Cid>> roots = new HashMap<>();
  private final Map<Cid, Long> declared = new HashMap<>();
  private final Map<Cid, Walk> measured = new HashMap<>();

  Descriptors(Blocks source) {
    this.source = source;
  }

  /**
   * The descriptor and its distinct members, or nothing if it is no descriptor.
   *
   * @throws Outage if the gateway does not serve it
   */
  List<Cid> roots(Cid descriptor) {
    return roots.computeIfAbsent(descriptor, this::read);
  }

  private List<Cid> read(Cid descriptor) {
    try {
      List<Cid> members =
          Descriptor.references(
              FileBytes.start(
                  source::block, descriptor, Descriptor.LARGEST + 1, FileBytes.MOST_BLOCKS));
      return Stream.concat(Stream.of(descriptor), members.stream()).distinct().toList();
    } catch (IllegalArgumentException notADescriptor) {
      return List.of();
    }
  }

  /** Whether the root declares a size so large that only a doubt is worth a walk. */
  boolean isLarge(Cid root) {
    return declared(root) > Challenge.WALKED_WHOLE && declared(root) <= LARGEST_ROOT;
  }

  /** The declared size of a large root, and the measured size of any other. */
  OptionalLong likelySize(Cid root) {
    return isLarge(root) ? OptionalLong.of(declared(root)) : measuredSize(root);
  }

  private long declared(Cid root) {
    return declared.computeIfAbsent(root, _ -> source.node(root).declaredSize().orElse(0));
  }

  /** Empty if some of its links cannot be read. */
  OptionalLong measuredSize(Cid root) {
    Walk walk = measured.computeIfAbsent(root, _ -> Walk.of(source, root, LARGEST_ROOT));
    return walk.opaque() ? OptionalLong.empty() : OptionalLong.of(walk.bytes());
  }
}

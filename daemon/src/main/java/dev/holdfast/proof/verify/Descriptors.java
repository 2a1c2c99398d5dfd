package dev.holdfast.proof.verify;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.Descriptor;
import dev.holdfast.platform.dag.FileBytes;
import dev.holdfast.platform.runtime.Outage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.random.RandomGenerator;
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
      boolean isJson = descriptor.codec() == Codec.JSON || descriptor.codec() == Codec.DAG_JSON;
      List<Cid> members =
          Descriptor.references(
              isJson
                  ? source.block(descriptor).bytes()
                  : FileBytes.start(
                      source::block, descriptor, Descriptor.LARGEST + 1, FileBytes.MOST_BLOCKS));
      return Stream.concat(Stream.of(descriptor), members.stream()).distinct().toList();
    } catch (IllegalArgumentException notADescriptor) {
      return List.of();
    }
  }

  /** Challenges the gateway for each member of a descriptor, by a sample if it is large. */
  Check challengeMembers(Cid descriptor, boolean full, RandomGenerator random) {
    var lost = new ArrayList<String>();
    var opaque = new ArrayList<String>();
    List<Cid> members;
    try {
      members = roots(descriptor).stream().filter(it -> !it.equals(descriptor)).toList();
    } catch (Outage failure) {
      return Check.unknown("members", "they cannot be named: " + Outage.describe(failure));
    }
    for (Cid member : members) {
      try {
        boolean sampled =
            !full
                && isLarge(member)
                && !measured.containsKey(member)
                && ByteSample.of(source, member, declared(member), random).isPresent();
        if (!sampled && measuredSize(member).isEmpty()) {
          opaque.add(member + " has links in a format that verify cannot read");
        }
      } catch (Outage failure) {
        lost.add(member + ": " + Outage.describe(failure));
      }
    }
    if (!lost.isEmpty()) {
      return Check.fail("members", Check.some(lost));
    }
    return opaque.isEmpty()
        ? Check.pass("members", "every member is served and intact, " + members.size() + " in all")
        : Check.unknown("members", Check.some(opaque));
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

package dev.holdfast.proof.verify;

import static java.util.Objects.requireNonNull;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.dag.Links;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Challenges for random bytes: each draws an offset into the size that the root declares, and
 * follows links down to the block that holds it.
 *
 * <p>Where declared sizes are true, a distinct block of b bytes is hit with a chance of at least
 * b/declared, whether or not it repeats. Repeats make the real size smaller than the declared one,
 * so the number of draws grows by that ratio.
 *
 * @param mostBytes the declared size, less the repeats that were seen
 */
record ByteSample(int draws, int blocks, long mostBytes) {
  private static final double LOSS = 0.01;
  private static final double MISS = 0.01;

  /** Past this ratio of declared to real size, the draws would cost as much as a walk. */
  private static final int MOST_REPETITION = 8;

  /** Draws that pick links evenly, to reach parts that declare next to nothing. */
  private static final int EVEN_DRAWS = 32;

  static int drawsFor(long size, long declared) {
    return (int) Math.ceil(Math.log(MISS) / Math.log1p(-LOSS * size / declared));
  }

  /** Empty if the declared sizes are absent, false or at odds with {@code size}: walk instead. */
  static Optional<ByteSample> of(Blocks source, Cid root, long size, RandomGenerator random) {
    Blocks.Node top = source.node(root);
    long declared = top.declaredSize().orElse(0);
    if (size == 0 || size > declared || size < declared / MOST_REPETITION) {
      return Optional.empty();
    }
    int count = drawsFor(size, declared);
    var seen = new HashMap<>(Map.of(root, top));
    List<Draw> draws =
        IntStream.range(0, count + EVEN_DRAWS).mapToObj(i -> new Draw(root, i >= count)).toList();
    while (!draws.isEmpty()) {
      List<Cid> unseen =
          draws.stream().map(Draw::at).distinct().filter(cid -> !seen.containsKey(cid)).toList();
      source.nodes(unseen).forEach(node -> seen.put(node.cid(), node));
      draws =
          draws.stream()
              .flatMap(draw -> draw.descend(requireNonNull(seen.get(draw.at())), random).stream())
              .toList();
    }
    OptionalLong repeated = repeatedBytes(seen);
    return repeated.isEmpty() || size > declared - repeated.getAsLong()
        ? Optional.empty()
        : Optional.of(new ByteSample(count, seen.size(), declared - repeated.getAsLong()));
  }

  /** Empty if a link misstates the size of a block that was seen. */
  private static OptionalLong repeatedBytes(Map<Cid, Blocks.Node> seen) {
    var sizes = new HashMap<Cid, OptionalLong>();
    seen.forEach((cid, node) -> sizes.put(cid, node.declaredSize()));
    var linked = new HashSet<Cid>();
    long repeated = 0;
    for (Blocks.Node node : seen.values()) {
      for (Links.Link link : node.links()) {
        OptionalLong claimed = link.declaredSize();
        if (claimed.isEmpty() || !sizes.computeIfAbsent(link.cid(), _ -> claimed).equals(claimed)) {
          return OptionalLong.empty();
        }
        repeated += linked.add(link.cid()) ? 0 : claimed.getAsLong();
      }
    }
    return OptionalLong.of(repeated);
  }

  private record Draw(Cid at, boolean even) {
    /** Drawing afresh at each level is the same as carrying one offset down. */
    Optional<Draw> descend(Blocks.Node node, RandomGenerator random) {
      List<Links.Link> links = node.links();
      long total = node.declaredSize().orElse(0);
      if (links.isEmpty() || total == 0) {
        return Optional.empty();
      }
      if (even) {
        return Optional.of(new Draw(links.get(random.nextInt(links.size())).cid(), true));
      }
      long offset = random.nextLong(total);
      for (Links.Link link : links) {
        offset -= link.declaredSize().orElseThrow();
        if (offset < 0) {
          return Optional.of(new Draw(link.cid(), false));
        }
      }
      return Optional.empty();
    }
  }
}

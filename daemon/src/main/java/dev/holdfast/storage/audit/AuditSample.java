package dev.holdfast.storage.audit;

import dev.holdfast.ledger.content.AuditedRoot;
import dev.holdfast.storage.keeper.BlockIndex;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * The blocks of one root that an audit reads, as runs that are consecutive in its CAR. One run
 * takes up where the last audit stopped, so that every byte gets its turn; the rest are single
 * blocks, picked in proportion to their size.
 *
 * @param resumeAt where the next audit's run begins
 */
record AuditSample(List<List<BlockIndex.Entry>> runs, long resumeAt) {
  private static final int RUN_BLOCKS = 128;
  private static final long RUN_BYTES = 8 << 20;

  static AuditSample of(
      AuditedRoot audited, BlockIndex index, int singles, RandomGenerator random) {
    var run = new ArrayList<BlockIndex.Entry>();
    long bytes = 0;
    for (BlockIndex.Entry block : index.after(audited.id(), audited.scrubOffset(), RUN_BLOCKS)) {
      if (bytes < RUN_BYTES) {
        run.add(block);
        bytes += block.length();
      }
    }
    var others = new HashSet<>(index.after(audited.id(), 0, 1));
    boolean reachesEnd =
        run.isEmpty() || run.getLast().offset() + run.getLast().length() >= audited.carLength();
    if (audited.scrubOffset() > 0 || !reachesEnd) {
      random
          .longs(singles, 0, audited.carLength())
          .forEach(offset -> index.at(audited.id(), offset).ifPresent(others::add));
    }
    run.forEach(others::remove);
    return new AuditSample(
        Stream.concat(Stream.of(List.copyOf(run)), others.stream().map(List::of))
            .filter(blocks -> !blocks.isEmpty())
            .toList(),
        reachesEnd ? 0 : run.getLast().offset());
  }

  List<BlockIndex.Entry> blocks() {
    return runs.stream().flatMap(List::stream).toList();
  }

  long bytes() {
    return blocks().stream().mapToLong(BlockIndex.Entry::length).sum();
  }
}

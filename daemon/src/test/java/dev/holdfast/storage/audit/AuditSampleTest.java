package dev.holdfast.storage.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.content.AuditedRoot;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.db.Database;
import dev.holdfast.serve.eventstream.SampleEvents;
import dev.holdfast.storage.keeper.BlockIndex;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tag;
import net.jqwik.api.lifecycle.AfterProperty;

@Tag("stack")
class AuditSampleTest {
  private static final Cid ANY = Cid.of(Codec.RAW, new byte[1]);
  private static final int FRAMING = 40;
  private final Database database = SampleEvents.newDatabase();
  private final BlockIndex index = new BlockIndex(database.jdbi());
  private long id;

  @AfterProperty
  void close() {
    database.close();
  }

  /** Runs of tiny blocks end at their number, and runs of large ones at their bytes. */
  @Provide
  Arbitrary<List<Integer>> lengths() {
    return Arbitraries.of(1, 100_000, Block.LARGEST)
        .flatMap(
            largest ->
                Arbitraries.integers()
                    .between(0, largest)
                    .list()
                    .ofMinSize(1)
                    .ofMaxSize(400)
                    .withSizeDistribution(RandomDistribution.uniform()));
  }

  @Property(seed = "1", tries = 30)
  void successiveAuditsReadEveryBlockInTurnAndThenBeginAgain(
      @ForAll("lengths") List<Integer> lengths) {
    List<BlockIndex.Entry> blocks = indexed(lengths);
    long carLength = blocks.getLast().offset() + blocks.getLast().length();
    var read = new ArrayList<BlockIndex.Entry>();
    var random = new Random(1);
    long resumeAt = 0;

    do {
      var audited =
          new AuditedRoot(id, ANY, Instant.EPOCH, true, carLength, "", resumeAt, Set.of());
      AuditSample sample = AuditSample.of(audited, index, 1, random);
      assertThat(sample.blocks())
          .contains(blocks.getFirst())
          .doesNotHaveDuplicates()
          .hasSizeLessThanOrEqualTo(128 + 2);
      assertThat(sample.bytes()).isLessThanOrEqualTo((8L << 20) + 3L * Block.LARGEST);
      read.addAll(sample.runs().getFirst());
      resumeAt = sample.resumeAt();
    } while (resumeAt != 0 && read.size() <= blocks.size());

    assertThat(read).isEqualTo(blocks);
  }

  private List<BlockIndex.Entry> indexed(List<Integer> lengths) {
    var blocks = new ArrayList<BlockIndex.Entry>();
    long end = 0;
    for (int length : lengths) {
      blocks.add(new BlockIndex.Entry(ANY, end + FRAMING, length));
      end += FRAMING + length;
    }
    id++;
    database
        .jdbi()
        .useHandle(
            db ->
                db.createUpdate(
                        "INSERT INTO block SELECT :id, *, :codec, :hash FROM unnest(:offsets, :lengths)")
                    .bind("id", id)
                    .bind("codec", ANY.codec())
                    .bind("hash", ANY.multihash())
                    .bindArray(
                        "offsets",
                        Long.class,
                        blocks.stream().map(BlockIndex.Entry::offset).toList())
                    .bindArray("lengths", Integer.class, lengths)
                    .execute());
    return blocks;
  }
}

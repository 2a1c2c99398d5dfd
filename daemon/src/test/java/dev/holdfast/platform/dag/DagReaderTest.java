package dev.holdfast.platform.dag;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DagReaderTest {
  @Property(seed = "1", tries = 40)
  void yieldsEachDistinctBlockOnce(@ForAll @IntRange(max = 3000) int leaves) throws IOException {
    List<Block> dag = dag(leaves);
    var repeated = new ArrayList<>(dag);
    repeated.addAll(dag);
    assertThat(read(car(repeated), dag.getFirst().cid()))
        .isEqualTo(dag.stream().map(Block::cid).toList());
  }

  @Property(seed = "2", tries = 300)
  void refusesACarThatIsCutAnywhere(@ForAll @IntRange(max = 100_000) int at) throws IOException {
    List<Block> dag = dag(3);
    byte[] car = car(dag);
    assertThatThrownBy(() -> read(Arrays.copyOf(car, at % car.length), dag.getFirst().cid()))
        .isInstanceOf(BadDagException.class);
  }

  @Property(seed = "3", tries = 300)
  void refusesAFlippedBitAfterTheHeader(
      @ForAll @IntRange(max = 100_000) int at, @ForAll @IntRange(max = 7) int bit)
      throws IOException {
    List<Block> dag = dag(3);
    byte[] car = car(dag);
    int header = car[0] + 1;
    car[header + at % (car.length - header)] ^= (byte) (1 << bit);
    assertThatThrownBy(() -> read(car, dag.getFirst().cid())).isInstanceOf(BadDagException.class);
  }

  @Test
  void refusesABlockThatNothingLinksTo() {
    var blocks = new ArrayList<>(dag(1));
    blocks.add(block(Codec.RAW, "stowaway"));
    assertThatThrownBy(() -> read(car(blocks), blocks.getFirst().cid()))
        .hasMessageContaining(blocks.getLast().cid() + " is not part");
  }

  private static List<Block> dag(int leaves) {
    List<Block> children =
        IntStream.range(0, leaves).mapToObj(i -> block(Codec.RAW, "leaf " + i)).toList();
    Block root =
        block(
            Codec.DAG_JSON,
            children.stream().map(leaf -> "{\"/\":\"" + leaf.cid() + "\"}").toList().toString());
    return Stream.concat(Stream.of(root), children.stream()).toList();
  }

  private static Block block(long codec, String text) {
    return new Block(Cid.of(codec, text.getBytes(UTF_8)), text.getBytes(UTF_8));
  }

  private static byte[] car(List<Block> blocks) throws IOException {
    var out = new ByteArrayOutputStream();
    var car = new CarWriter(out, blocks.getFirst().cid());
    for (Block block : blocks) {
      car.add(block);
    }
    return out.toByteArray();
  }

  private static List<Cid> read(byte[] car, Cid root) throws IOException {
    var reader = new DagReader(new ByteArrayInputStream(car), root);
    var cids = new ArrayList<Cid>();
    for (var block = reader.next(); block.isPresent(); block = reader.next()) {
      cids.add(block.get().cid());
    }
    return cids;
  }
}

package dev.holdfast.serve.upload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.dag.CarFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** None of these DAGs may be given to a Kubo: the deepest would cost it gigabytes. */
class CarDepthTest {
  private static final HexFormat HEX = HexFormat.of();

  @ParameterizedTest
  @CsvSource({
    "4096, 1, true",
    "4097, 1, false",
    "20000, 1, false",
    "8, 512, true",
    "8, 513, false"
  })
  void listsInABlockCountAsLinksBetweenBlocksDo(int length, int lists, boolean taken)
      throws IOException {
    assertThat(isTaken(Cars.chain(length, lists))).isEqualTo(taken);
  }

  @Test
  void theLongestWayDownCountsThoughThereIsAShortOne() throws IOException {
    assertThat(isTaken(withAnIndex(Cars.chain(4095, 1)))).isTrue();
    assertThat(isTaken(withAnIndex(Cars.chain(4096, 1)))).isFalse();
  }

  @Test
  void listsSideBySideAreOneLevel() throws IOException {
    byte[] wide = HEX.parseHex("992000" + "a161618100".repeat(0x2000));

    assertThat(isTaken(List.of(new Block(Cid.of(Codec.DAG_CBOR, wide), wide)))).isTrue();
  }

  @Test
  void aFolderIsThreeLevels() throws IOException {
    Function<Cid, byte[]> folder =
        child -> HEX.parseHex("12290a24" + HEX.formatHex(child.toBytes()) + "1201610a020801");

    assertThat(isTaken(chain(1365, Codec.DAG_PB, folder))).isTrue();
    assertThat(isTaken(chain(1366, Codec.DAG_PB, folder))).isFalse();
  }

  @Test
  void jsonNestsToo() throws IOException {
    Function<Cid, byte[]> record =
        child -> "{\"]\\\"]\\\\\":[[{\"/\":\"%s\"}]],\"b\":[]}".formatted(child).getBytes(UTF_8);

    assertThat(isTaken(chain(1024, Codec.DAG_JSON, record))).isTrue();
    assertThat(isTaken(chain(1025, Codec.DAG_JSON, record))).isFalse();
  }

  @Test
  void blocksInsideTheirLinksCount() throws IOException {
    Function<Cid, byte[]> wrapped =
        child ->
            HEX.parseHex("81d82a582f000171002a" + "81d82a582500" + HEX.formatHex(child.toBytes()));

    assertThat(isTaken(chain(2048, Codec.DAG_CBOR, wrapped))).isTrue();
    assertThat(isTaken(chain(2049, Codec.DAG_CBOR, wrapped))).isFalse();
  }

  /** So many parents, the top first, above a raw block. */
  private static List<Block> chain(int length, long codec, Function<Cid, byte[]> parent) {
    var chain = new ArrayList<>(List.of(new Block(Cid.of(Codec.RAW, new byte[1]), new byte[1])));
    for (int i = 0; i < length; i++) {
      byte[] bytes = parent.apply(chain.getLast().cid());
      chain.add(new Block(Cid.of(codec, bytes), bytes));
    }
    return chain.reversed();
  }

  /** Under a list that links to every block, the lowest first. */
  private static List<Block> withAnIndex(List<Block> chain) {
    var list = new StringBuilder("99%04x".formatted(chain.size()));
    chain
        .reversed()
        .forEach(block -> list.append("d82a582500").append(HEX.formatHex(block.cid().toBytes())));
    byte[] bytes = HEX.parseHex(list);
    var all = new ArrayList<>(chain);
    all.addFirst(new Block(Cid.of(Codec.DAG_CBOR, bytes), bytes));
    return all;
  }

  private static boolean isTaken(List<Block> blocks) throws IOException {
    Cid root = blocks.getFirst().cid();
    try (var file = new SeekableInMemoryByteChannel(Cars.of(root, blocks))) {
      return CarFile.read(file, 100_000).root().equals(root);
    } catch (CarFile.TooDeep refusal) {
      return false;
    }
  }
}

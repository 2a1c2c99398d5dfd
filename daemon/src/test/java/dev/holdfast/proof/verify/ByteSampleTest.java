package dev.holdfast.proof.verify;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.cid.Varint;
import dev.holdfast.platform.dag.Links;
import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The sampler's arithmetic, over DAGs in memory that no importer would write. */
class ByteSampleTest {
  private final Map<Cid, byte[]> stored = new HashMap<>();
  private final Set<Cid> asked = ConcurrentHashMap.newKeySet();
  private final Random random = new Random(1);
  private final Blocks source =
      new Blocks(
          cid -> {
            asked.add(cid);
            return requireNonNull(stored.get(cid));
          });

  @Property(seed = "1", tries = 200)
  void drawsJustEnoughToFindOnePercent(@ForAll @IntRange(min = 125, max = 1000) int size) {
    int draws = ByteSample.drawsFor(size, 1000);
    double missOnce = 1 - 0.01 * size / 1000;

    assertThat(Math.pow(missOnce, draws)).isLessThanOrEqualTo(0.01);
    assertThat(Math.pow(missOnce, draws - 1)).isGreaterThan(0.01);
  }

  @Test
  void findsOnePercentOfTheBytesAmongManySmallBlocksAndRepeats() {
    Links.Link target = leaf(2_100);
    Links.Link repeated = leaf(150_000);
    Links.Link small = parent(Stream.generate(() -> leaf(8)).limit(1000).toList());
    Cid root = parent(List.of(repeated, repeated, repeated, small, target)).cid();
    long size = Walk.of(source, root, Long.MAX_VALUE).bytes();
    assertThat(2_100.0 / size).isBetween(0.01, 0.011);

    int found = 0;
    for (int trial = 0; trial < 50; trial++) {
      asked.clear();
      ByteSample sample = ByteSample.of(source, root, size, random).orElseThrow();
      assertThat(sample.mostBytes()).isEqualTo(size);
      assertThat(sample.draws()).isGreaterThan(2 * 459);
      found += asked.contains(target.cid()) ? 1 : 0;
    }

    assertThat(found).isGreaterThanOrEqualTo(48);
  }

  @Test
  void drawsInProportionToBytes() {
    List<Links.Link> large = Stream.generate(() -> leaf(10_000)).limit(20).toList();
    Stream<Links.Link> tiny = Stream.generate(() -> leaf(8)).limit(2000);
    Links.Link root = parent(Stream.concat(tiny, large.stream()).toList());

    assertThat(ByteSample.of(source, root.cid(), root.declaredSize().orElseThrow(), random))
        .isPresent();

    assertThat(asked)
        .containsAll(large.stream().map(Links.Link::cid).toList())
        .hasSizeLessThan(120);
  }

  @Test
  void givesWayToAWalkWhenALinkUnderstatesItsSize() {
    var hidden = new Links.Link(leaf(50_000).cid(), OptionalLong.of(0));
    Links.Link root = parent(List.of(leaf(50_000), hidden));

    assertThat(ByteSample.of(source, root.cid(), root.declaredSize().orElseThrow(), random))
        .isEmpty();
  }

  @Test
  void givesWayToAWalkWhenRepeatsAreBilled() {
    Links.Link twice = leaf(50_000);
    Links.Link root = parent(List.of(twice, twice));
    long declared = root.declaredSize().orElseThrow();

    assertThat(ByteSample.of(source, root.cid(), declared, random)).isEmpty();
    assertThat(Walk.of(source, root.cid(), declared).bytes()).isEqualTo(declared - 50_000);
  }

  private Links.Link leaf(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return store(Codec.RAW, bytes, 0);
  }

  private Links.Link parent(List<Links.Link> children) {
    var node = new ByteArrayOutputStream();
    for (Links.Link child : children) {
      byte[] cid = child.cid().toBytes();
      byte[] size = Varint.bytes(child.declaredSize().orElseThrow());
      node.writeBytes(
          new byte[] {0x12, (byte) (cid.length + size.length + 3), 0x0a, (byte) cid.length});
      node.writeBytes(cid);
      node.write(0x18);
      node.writeBytes(size);
    }
    long below = children.stream().mapToLong(child -> child.declaredSize().orElseThrow()).sum();
    return store(Codec.DAG_PB, node.toByteArray(), below);
  }

  private Links.Link store(long codec, byte[] bytes, long below) {
    Cid cid = Cid.of(codec, bytes);
    stored.put(cid, bytes);
    return new Links.Link(cid, OptionalLong.of(bytes.length + below));
  }
}

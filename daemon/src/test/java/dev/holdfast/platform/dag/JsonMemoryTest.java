package dev.holdfast.platform.dag;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.testchain.Command;
import java.nio.file.Path;
import java.util.stream.Gatherers;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each load runs in a JVM of its own, with a heap of 128 MiB. */
class JsonMemoryTest {
  private static final Cid IMAGE = Cid.of(Codec.RAW, new byte[] {1});
  private static final int DEEPEST = Descriptor.LARGEST / 2 - 100;

  enum Load {
    DEEP_NESTING,
    LONG_NAMES
  }

  @ParameterizedTest
  @EnumSource
  void fitsASmallHeap(Load load, @TempDir Path folder) {
    Command.of(Path.of(System.getProperty("java.home"), "bin", "java"))
        .with("-Xmx128m", "-XX:+UseSerialGC", "-XX:ActiveProcessorCount=8")
        .with("-cp", System.getProperty("java.class.path"), Reader.class.getName(), load)
        .run(folder.resolve("log"));
  }

  static final class Reader {
    private Reader() {}

    public static void main(String[] arguments) {
      if (Load.valueOf(arguments[0]) == Load.DEEP_NESTING) {
        readDeepNestingAtOnce();
      } else {
        readLongNamesInTurn();
      }
    }

    private static void readDeepNestingAtOnce() {
      byte[] unclosed = "[".repeat(Descriptor.LARGEST).getBytes(UTF_8);
      byte[] descriptor = nested("\"ipfs://" + IMAGE + "\"");
      byte[] linking = nested("{\"/\": \"" + IMAGE + "\"}");
      var block = new Block(Cid.of(Codec.DAG_JSON, linking), linking);
      assertThat(
              IntStream.range(0, 16)
                  .boxed()
                  .gather(
                      Gatherers.mapConcurrent(
                          16,
                          _ -> {
                            assertThatThrownBy(() -> Descriptor.references(unclosed))
                                .hasMessageContaining("not JSON");
                            assertThat(Descriptor.references(descriptor)).containsExactly(IMAGE);
                            return Links.of(block).orElseThrow().getFirst().cid();
                          })))
          .containsOnly(IMAGE);
    }

    private static void readLongNamesInTurn() {
      for (int i = 0; i < 100; i++) {
        String json = "{\"%d%s\": \"ipfs://%s\"}".formatted(i, "x".repeat(1_000_000), IMAGE);
        assertThat(Descriptor.references(json.getBytes(UTF_8))).containsExactly(IMAGE);
      }
    }

    private static byte[] nested(String value) {
      return ("[".repeat(DEEPEST) + value + "]".repeat(DEEPEST)).getBytes(UTF_8);
    }
  }
}

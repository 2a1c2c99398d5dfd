package dev.holdfast.platform.dag;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DescriptorTest {
  private static final Cid IMAGE = Cid.of(Codec.RAW, new byte[] {1});
  private static final Cid VIDEO = Cid.of(Codec.RAW, new byte[] {2});
  private static final String JSON =
      "{\"a\": \"ipfs://%s\",\r\n \"b\": [{\"c\": \"ipfs:\\/\\/%s/x y.mp4\"}, \"ipfs://%1$s\"], \"d\": \"see ipfs://\"}"
          .formatted(IMAGE, VIDEO);

  @ParameterizedTest
  @CsvSource({"UTF-8, false", "UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "UTF-16LE, false"})
  void findsEachRootOnceHoweverTheFileWasSaved(String charset, boolean mark) {
    assertThat(
            Descriptor.references(
                ((mark ? "\ufeff" : "") + JSON).getBytes(Charset.forName(charset))))
        .containsExactly(IMAGE, VIDEO);
  }

  @Test
  void readsAnyDepth() {
    assertThat(references("[".repeat(100_000) + "\"ipfs://" + IMAGE + "\"" + "]".repeat(100_000)))
        .containsExactly(IMAGE);
  }

  @Test
  void takes64RootsAndNoMore() {
    IntFunction<String> list =
        count ->
            IntStream.range(0, count)
                .mapToObj(i -> "\"ipfs://" + Cid.of(Codec.RAW, new byte[] {(byte) i}) + "\"")
                .toList()
                .toString();
    assertThat(references(list.apply(64))).hasSize(64);
    assertThatThrownBy(() -> references(list.apply(65))).hasMessageContaining("more than 64");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|not JSON",
        "{|not JSON",
        "{} {}|not JSON",
        "<html>|not JSON (line 1",
        "[\"ipfs://oops\"]|ipfs://oops"
      })
  void saysWhatIsWrong(String json, String why) {
    assertThatThrownBy(() -> references(json))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(why);
  }

  private static List<Cid> references(String json) {
    return Descriptor.references(json.getBytes(UTF_8));
  }
}

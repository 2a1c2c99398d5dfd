package dev.holdfast.serve.denylist;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.cid.Hashes;
import dev.holdfast.platform.cid.Multihash;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DenylistTest {
  private static final Cid ROOT = Cid.of(Codec.DAG_PB, new byte[] {1});
  private static final Cid OTHER = Cid.of(Codec.DAG_PB, new byte[] {2});
  private static final String RULE = "/ipfs/" + ROOT;

  @TempDir Path folder;

  private Denylist of(String... files) throws IOException {
    for (int i = 0; i < files.length; i++) {
      Files.writeString(folder.resolve(i + ".deny"), files[i]);
    }
    var read = new DenyFolder(folder);
    read.refresh();
    return current(read);
  }

  private static Denylist current(DenyFolder folder) {
    return new Denylist(1, "", folder.rules(), Map.of());
  }

  private static List<String> refused(Denylist list, String... paths) {
    return Stream.of(paths).filter(path -> list.refusal(ROOT, path).isPresent()).toList();
  }

  @Test
  void aCidRuleHoldsForItsMultihash() throws IOException {
    Denylist list = of("/ipfs/" + Multihash.of(ROOT) + " hint:value");
    assertThat(list.refusal(Cid.of(Codec.RAW, new byte[] {1})))
        .contains("it is on the denylist 0.deny");
    assertThat(list.refusal(OTHER)).isEmpty();
  }

  @Test
  void theLastMatchingRuleWinsAndLaterFilesOverride() throws IOException {
    Denylist list =
        of(
            String.join(
                "\n",
                RULE + "/photo/*",
                "!" + RULE + "/photo1",
                "!" + RULE + "/a",
                RULE + "/a/",
                RULE + "/%C3%A9+"),
            "!" + RULE + "/photo/2");
    assertThat(
            refused(
                list, "", "photo", "photos", "photo1", "photo/2", "photo/3", "a", "a/b", "é+",
                "é "))
        .containsExactly("photo", "photos", "photo/3", "a", "é+");
    assertThat(list.refusalBelow(ROOT, "")).isPresent();
    assertThat(list.refusalBelow(ROOT, "b")).isEmpty();
  }

  /** The examples of the specification. */
  @Test
  void doubleHashesOfBothKinds() throws IOException {
    Denylist list =
        of(
            """
            //QmX9dhRcQcKUw3Ws8485T5a9dtjrSCQaUAHnG4iK9i4ceM
            //gW813G35CnLsy7gRYYHuf63hrz71U1xoLFDVeV7actx6oX
            //d9d295bde21f422d471a90f2a37ec53049fdf3e5fa3ee2e8f20e10003da429e7
            """);
    Cid blake3 = Cid.parse("bafyb4ieqht3b2rssdmc7sjv2cy2gfdilxkfh7623nvndziyqnawkmo266a");
    assertThat(list.refusal(Cid.parse("QmVTF1yEejXd9iMgoRTFDxBv7HAz9kuZcQNBzHrceuK9HR")))
        .isPresent();
    assertThat(
            list.refusal(Cid.parse("bafybeiefwqslmf6zyyrxodaxx4vwqircuxpza5ri45ws3y5a62ypxti42e")))
        .isPresent();
    assertThat(list.refusal(blake3, "path")).isPresent();
    assertThat(list.refusal(blake3, "path2")).isEmpty();
    assertThat(list.refusal(ROOT)).isEmpty();
  }

  @Test
  void aLongListRefusesExactlyItsRules() throws IOException {
    List<String> rules =
        IntStream.range(0, 20_000)
            .mapToObj(i -> Hashes.sha256().digest((ROOT + "/" + 2 * i).getBytes(UTF_8)))
            .map(digest -> "//" + HexFormat.of().formatHex(digest))
            .toList();
    Denylist list = of(String.join("\n", rules) + "\n!" + rules.getFirst());
    assertThat(
            IntStream.range(0, 40_000)
                .filter(i -> list.refusal(ROOT, "" + i).isPresent())
                .toArray())
        .isEqualTo(IntStream.range(1, 20_000).map(i -> 2 * i).toArray());
  }

  @Test
  void filesReadTheSameHoweverTheyWereSaved() throws IOException {
    String text =
        "name: mine\nversion: 1\n---\n\n# why\nnonsense\n/ipfs/x\n/ipns/a.example\n  "
            + RULE
            + "/é \n";
    for (byte[] saved :
        List.of(
            text.getBytes(UTF_8),
            ("---\n" + text).getBytes(UTF_8),
            ("\ufeff" + text.replace("\n", "\r\n")).getBytes(UTF_8),
            text.replace('\n', '\r').getBytes(UTF_16),
            text.getBytes(UTF_16LE))) {
      Files.write(folder.resolve("List.DENY"), saved);
      assertThat(refused(of(), "", "é")).containsExactly("é");
    }
  }

  @Test
  void anUnusableFileStopsAStartButKeepsItsRulesOnAReload() throws IOException {
    Path file = Files.writeString(folder.resolve("a.deny"), RULE);
    var live = new DenyFolder(folder);
    live.refresh();
    for (String broken :
        List.of("version: 2\n---\n", "a: [\n---\n", RULE + "\n---\n", "x".repeat(3 << 20))) {
      Files.writeString(file, broken);
      assertThatThrownBy(this::of).hasMessageContaining("a.deny cannot be read");
      assertThat(List.of(live.refresh(), live.refresh())).containsExactly(false, true);
      assertThat(current(live).refusal(ROOT)).isPresent();
    }
    Files.delete(file);
    assertThat(List.of(live.refresh(), live.refresh())).containsExactly(false, true);
    assertThat(current(live).isEmpty()).isTrue();
  }

  @Property(tries = 300, seed = "383")
  void multihashesSurviveBase58(@ForAll byte[] block) {
    var hash = Multihash.of(Cid.of(Codec.RAW, block));
    assertThat(Multihash.parse(hash.toString())).isEqualTo(hash);
    assertThat(Cid.parseBare(hash.toString())).isEqualTo(Cid.of(Codec.DAG_PB, block));
  }

  @Property(tries = 1000, seed = "383")
  void noTextBreaksTheParserOrBlocksAStranger(@ForAll String text) {
    var rules = new DenyRules("any");
    for (String start : List.of("", "//", "/ipfs/", "!/ipfs/", RULE + "/")) {
      try {
        rules.add(start + text, 1);
      } catch (IllegalArgumentException refused) {
        assertThat(refused).hasMessageMatching("(?s).+");
      }
    }
    assertThat(rules.verdict(OTHER, "")).isZero();
  }
}

package dev.holdfast.platform.cid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Base64;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CidTest {
  private static final String V0 = "QmUNLLsPACCz1vLxQVkXqqLX5R1X345qqfHbsf67hvA3Nn";
  private static final String V1 = "bafybeiczsscdsbs7ffqz55asqdf3smv6klcw3gofszvwlyarci47bgf354";

  @ParameterizedTest
  @ValueSource(
      strings = {
        V0,
        V1,
        "BAFYBEICZSSCDSBS7FFQZ55ASQDF3SMV6KLCW3GOFSZVWLYARCI47BGF354",
        " \t" + V0 + "\r\n",
        "\ufeff" + V1 + "\u00a0",
        "ipfs://" + V0,
        "IPFS://" + V1 + "/a/b.json?x#y",
        "ipfs://ipfs/" + V0,
        "/ipfs/" + V0 + "/",
        V0 + "/1.json",
        "https://gateway.example/ipfs/" + V0 + "?filename=a",
        "https://" + V1 + ".ipfs.gateway.example/ipfs/bafkqaaa",
        "http://" + V1 + ".ipfs.localhost:8080"
      })
  void everySpellingNamesTheSameContent(String text) {
    assertThat(Cid.parse(text)).hasToString(V1);
  }

  @ParameterizedTest
  @CsvSource({
    "'', empty",
    "hello, not a CID",
    "bafybeiczsscdsbs7ffqz55asqdf3smv6klcw3gofszvwlyarci47bgf, cut short",
    "bafybeiczsscdsbs7ffqz55asqdf3smv6klcw3gofszvwlyarci47bgf354aaaa, goes on",
    "bafybeiczsscdsbs7ffqz55asqdf3smv6klcw3gofszvwlyarci47bgf1354, not a CID",
    "ipns://example.org, IPNS",
    "f0155d5011400000000000000000000000000000000000000ff, does not allow its hash function 0xd5",
    "f01551204deadbeef, 4 bytes",
    "f0255122000, version"
  })
  void whatIsNotACidSaysWhy(String text, String why) {
    assertThatThrownBy(() -> Cid.parse(text))
        .isInstanceOf(InvalidCidException.class)
        .hasMessageContaining(why);
  }

  @Property(seed = "1", tries = 300)
  void textAndBytesRoundTripAndOnlyTheBlockMatches(
      @ForAll byte[] block, @ForAll @net.jqwik.api.constraints.Positive long codec) {
    Cid cid = Cid.of(codec, block);
    assertThat(Cid.parse(cid.toString())).isEqualTo(cid);
    assertThat(Cid.parse("m" + Base64.getEncoder().withoutPadding().encodeToString(cid.toBytes())))
        .isEqualTo(cid);
    assertThat(Cid.fromBytes(cid.toBytes()).codec()).isEqualTo(codec);
    assertThat(cid.matches(block)).isTrue();
    assertThat(cid.matches(Arrays.copyOf(block, block.length + 1))).isFalse();
  }

  @Property(seed = "2", tries = 1000)
  void aDamagedCidIsRefusedOrIsAnother(
      @ForAll @net.jqwik.api.constraints.IntRange(min = 1, max = 57) int at, @ForAll char typed) {
    String text = V1.substring(0, at) + typed + V1.substring(at + 1);
    try {
      assertThat(Cid.parse(text).toString()).isEqualToIgnoringCase(text);
    } catch (InvalidCidException e) {
      assertThat(e.getMessage()).isASCII().doesNotContain("\0");
    }
  }
}

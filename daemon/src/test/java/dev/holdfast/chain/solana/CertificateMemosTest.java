package dev.holdfast.chain.solana;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.chain.anchor.Anchor;
import dev.holdfast.chain.anchor.AnchorQueue;
import dev.holdfast.chain.anchor.RecordHash;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.cid.Hashes;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.p2p.solanaj.utils.Base58;

class CertificateMemosTest {
  private static final Instant TIME = Instant.ofEpochSecond(1_800_000_000);

  @Property(seed = "1", tries = 1000)
  void aMemoReadsBackWhateverItsType(
      @ForAll @Size(32) byte[] digest,
      @ForAll @StringLength(max = 64) @Chars({':', ' ', '1', 'a', 'Ж'}) String type) {
    String hex = HexFormat.of().formatHex(digest);
    Cid cid = Cid.of(Codec.RAW, digest);
    var memos = new CertificateMemos("A.B");
    List<String> written =
        memos.write(
            new AnchorQueue.Request(new RecordHash(hex), type, cid, TIME, TIME.plusSeconds(1)));
    var landed =
        new LandedTransaction(
            "sig", 1, Optional.of(TIME), false, 0, List.of("issuer"), written, new TreeMap<>());

    String id = Base58.encode(Arrays.copyOf(Hashes.sha256().digest(hex.getBytes(UTF_8)), 16));
    assertThat(written.getFirst()).isEqualTo("A.B:" + id + ":" + cid + ":1800000000:" + type);
    assertThat(memos.read("solana", landed, "issuer", () -> TIME))
        .containsExactly(
            new Anchor(
                new Anchor.Place("solana", 1, 0, "sig", TIME),
                Anchor.Kind.CERTIFIED,
                "issuer",
                id,
                cid,
                type,
                TIME.plusSeconds(1)));
    assertThat(memos.read("solana", landed, "only named", () -> TIME)).isEmpty();
  }
}

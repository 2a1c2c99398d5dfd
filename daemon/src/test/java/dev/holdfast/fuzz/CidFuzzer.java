package dev.holdfast.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.InvalidCidException;
import java.util.function.Supplier;

/** Any text or bytes are refused as a CID, or give one that survives being written and read. */
public final class CidFuzzer {
  private CidFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    check(() -> Cid.parse(new String(input, UTF_8)), input);
    check(() -> Cid.fromBytes(input), input);
  }

  private static void check(Supplier<Cid> parser, byte[] input) {
    Cid cid;
    try {
      cid = parser.get();
    } catch (InvalidCidException refusal) {
      assertThat(refusal.getMessage()).matches("[ -~]+");
      return;
    }
    assertThat(Cid.parse(cid.toString())).isEqualTo(cid);
    assertThat(Cid.fromBytes(cid.toBytes())).isEqualTo(cid);
    var _ = cid.matches(input);
    cid.inlineBlock().ifPresent(block -> assertThat(cid.matches(block)).isTrue());
  }
}

package dev.holdfast.chain.solana;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.journal.Purpose;
import java.util.List;

/** Every memo has a purpose that can be stored. One that threw would halt the follower. */
public final class MemoFuzzer {
  private MemoFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    Purpose purpose = Memo.purposeOf(List.of(new String(input, UTF_8)));

    assertThat(purpose.toString()).matches("\\P{Cc}+");
    if (purpose instanceof Purpose.Pin pin) {
      assertThat(Memo.purposeOf(List.of(Memo.of(pin).text()))).isEqualTo(pin);
    }
  }
}

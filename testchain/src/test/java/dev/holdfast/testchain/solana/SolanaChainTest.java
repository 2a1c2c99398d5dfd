package dev.holdfast.testchain.solana;

import static dev.holdfast.testchain.solana.Solana.SOL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Directories;
import java.util.Collections;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class SolanaChainTest {
  @Test
  void paymentsReachTheTreasuryAndSurviveAKill() {
    try (var solana = new Solana(Directories.scratch("solana"))) {
      solana.start();
      var signatures = solana.payAll(Collections.nCopies(20, "bafkqaaa"), 1000);
      solana.payInToken("bafkqaaa", 7);

      solana.kill();
      solana.start();

      assertThat(signatures).doesNotHaveDuplicates();
      assertThat(solana.treasury().balance()).isEqualTo(SOL + 20_000);
      assertThat(solana.treasury().balance(solana.mint())).isEqualTo(7);
    }
  }
}

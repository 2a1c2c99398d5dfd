package dev.holdfast.chain.solana;

import java.util.Arrays;
import java.util.Base64;
import org.p2p.solanaj.utils.Base58;

/**
 * A legacy transaction with one signer. Whoever has seen it can land it, until the chain is past
 * {@code lastValidHeight}.
 */
record SignedTransaction(String base64, long lastValidHeight) {
  private static final int SIGNATURE_END = 1 + 64;

  String signature() {
    return Base58.encode(Arrays.copyOfRange(Base64.getDecoder().decode(base64), 1, SIGNATURE_END));
  }

  /** A copy that can be simulated but cannot land. */
  String unsigned() {
    byte[] bytes = Base64.getDecoder().decode(base64);
    Arrays.fill(bytes, 1, SIGNATURE_END, (byte) 0);
    return Base64.getEncoder().encodeToString(bytes);
  }
}

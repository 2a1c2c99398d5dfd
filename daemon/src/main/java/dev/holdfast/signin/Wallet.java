package dev.holdfast.signin;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.holdfast.chain.evm.EvmAddress;
import dev.holdfast.chain.evm.EvmSignatures;
import dev.holdfast.chain.solana.SolanaSignatures;
import java.util.Base64;
import java.util.HexFormat;

/** An EVM or Solana address, spelled as the followers store the wallet of a deposit. */
public record Wallet(@JsonValue String address) {
  /** Throws {@link IllegalArgumentException} with the fix. */
  public Wallet {
    address = address.strip();
    if (address.regionMatches(true, 0, "0x", 0, 2)) {
      address = EvmAddress.parse(address);
    } else if (!SolanaSignatures.isAddress(address)) {
      throw new IllegalArgumentException(
          "write an EVM address (0x and 40 hex digits) or a Solana address in base58");
    }
  }

  boolean isEvm() {
    return address.startsWith("0x");
  }

  /** Whether the wallet's own key made the signature. A contract has none. */
  boolean signed(byte[] message, byte[] signature) {
    return isEvm()
        ? EvmSignatures.isSignedBy(address, message, signature)
        : SolanaSignatures.isSignedBy(address, message, signature);
  }

  /** Reads a signature in hex, or from a Solana wallet also in base58 or padded base64. */
  byte[] signature(String text) {
    String digits = text.replaceFirst("^0[xX]", "");
    if (digits.length() % 2 == 0 && digits.chars().allMatch(HexFormat::isHexDigit)) {
      return HexFormat.of().parseHex(digits);
    }
    if (isEvm()) {
      throw new IllegalArgumentException("write the signature in hex");
    }
    return text.matches("[A-Za-z0-9+/]{86}==")
        ? Base64.getDecoder().decode(text)
        : SolanaSignatures.fromBase58(text)
            .orElseThrow(
                () -> new IllegalArgumentException("write the signature in base58, base64 or hex"));
  }

  @Override
  public String toString() {
    return address;
  }
}

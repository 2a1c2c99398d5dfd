package dev.holdfast.serve.signin;

import dev.holdfast.chain.evm.EvmAddress;
import dev.holdfast.chain.evm.EvmSignatures;
import dev.holdfast.chain.solana.SolanaSignatures;
import dev.holdfast.ledger.balance.Wallet;
import java.util.Base64;
import java.util.HexFormat;

/** Reads the addresses and signatures that people send, and checks one against the other. */
public final class Wallets {
  private Wallets() {}

  /** Throws {@link IllegalArgumentException} with the fix. */
  public static Wallet parse(String text) {
    String address = text.strip();
    if (address.regionMatches(true, 0, "0x", 0, 2)) {
      return new Wallet(EvmAddress.parse(address));
    }
    if (!SolanaSignatures.isAddress(address)) {
      throw new IllegalArgumentException(
          "write an EVM address (0x and 40 hex digits) or a Solana address in base58");
    }
    return new Wallet(address);
  }

  /** Whether the wallet's own key made the signature. A contract has none. */
  static boolean signed(Wallet wallet, byte[] message, byte[] signature) {
    return wallet.isEvm()
        ? EvmSignatures.isSignedBy(wallet.address(), message, signature)
        : SolanaSignatures.isSignedBy(wallet.address(), message, signature);
  }

  /** Reads a signature in hex, or from a Solana wallet also in base58 or padded base64. */
  static byte[] signature(Wallet wallet, String text) {
    String digits = text.replaceFirst("^0[xX]", "");
    if (digits.length() % 2 == 0 && digits.chars().allMatch(HexFormat::isHexDigit)) {
      return HexFormat.of().parseHex(digits);
    }
    if (wallet.isEvm()) {
      throw new IllegalArgumentException("write the signature in hex");
    }
    return text.matches("[A-Za-z0-9+/]{86}==")
        ? Base64.getDecoder().decode(text)
        : SolanaSignatures.fromBase58(text)
            .orElseThrow(
                () -> new IllegalArgumentException("write the signature in base58, base64 or hex"));
  }
}

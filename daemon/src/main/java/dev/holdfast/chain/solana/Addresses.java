package dev.holdfast.chain.solana;

import org.p2p.solanaj.utils.Base58;

/** Checks base58 text before it goes to a node or into the ledger. */
final class Addresses {
  private Addresses() {}

  /** For settings: an account's address or a hash. */
  static String parse(String text) {
    if (!isAddress(text)) {
      throw new IllegalArgumentException("write 32 bytes in base58, as the Solana CLI prints them");
    }
    return text;
  }

  static boolean isAddress(String text) {
    return decodesTo(text, 32);
  }

  static boolean isSignature(String text) {
    return decodesTo(text, 64);
  }

  private static boolean decodesTo(String text, int bytes) {
    return text.matches("[1-9A-HJ-NP-Za-km-z]{32,88}") && Base58.decode(text).length == bytes;
  }
}

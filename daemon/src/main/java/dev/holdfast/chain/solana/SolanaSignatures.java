package dev.holdfast.chain.solana;

import java.util.Optional;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.p2p.solanaj.utils.Base58;

/** Checks what a Solana wallet's {@code signMessage} made. */
public final class SolanaSignatures {
  private SolanaSignatures() {}

  public static boolean isAddress(String text) {
    return Addresses.isAddress(text);
  }

  /** Empty unless the text is 64 bytes in base58. */
  public static Optional<byte[]> fromBase58(String text) {
    return Optional.of(text).filter(Addresses::isSignature).map(Base58::decode);
  }

  public static boolean isSignedBy(String address, byte[] message, byte[] signature) {
    return signature.length == Ed25519.SIGNATURE_SIZE
        && Ed25519.verify(signature, 0, Base58.decode(address), 0, message, 0, message.length);
  }
}

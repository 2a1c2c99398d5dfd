package dev.holdfast.platform.cid;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.Blake2bDigest;
import org.bouncycastle.crypto.digests.Blake2sDigest;
import org.bouncycastle.crypto.digests.Blake3Digest;
import org.bouncycastle.crypto.digests.KeccakDigest;
import org.bouncycastle.crypto.digests.SHAKEDigest;

/** The hash functions that IPFS nodes accept, by multihash code. */
public final class Hashes {
  static final long IDENTITY = 0x00;
  static final long SHA_256 = 0x12;

  private static final long BLAKE2B_0 = 0xb200;
  private static final long BLAKE2S_0 = 0xb240;

  private Hashes() {}

  public static MessageDigest sha256() {
    return jdk("SHA-256");
  }

  public static MessageDigest jdk(String algorithm) {
    try {
      return MessageDigest.getInstance(algorithm);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The function with this code, if allowed. Extendable ones give {@code length} bytes. */
  static Optional<UnaryOperator<byte[]>> function(long code, int length) {
    if (code >= BLAKE2B_0 + 20 && code <= BLAKE2B_0 + 64) {
      return Optional.of(data -> run(new Blake2bDigest((int) (code - BLAKE2B_0) * 8), data));
    }
    if (code >= BLAKE2S_0 + 20 && code <= BLAKE2S_0 + 32) {
      return Optional.of(data -> run(new Blake2sDigest((int) (code - BLAKE2S_0) * 8), data));
    }
    return switch ((int) Math.min(code, 0xffff)) {
      case 0x00 -> Optional.of(data -> data);
      case 0x11 -> viaJdk("SHA-1");
      case 0x12 -> viaJdk("SHA-256");
      case 0x13 -> viaJdk("SHA-512");
      case 0x14 -> viaJdk("SHA3-512");
      case 0x15 -> viaJdk("SHA3-384");
      case 0x16 -> viaJdk("SHA3-256");
      case 0x17 -> viaJdk("SHA3-224");
      case 0x19 -> Optional.of(data -> run(new SHAKEDigest(256), data));
      case 0x1a -> Optional.of(data -> run(new KeccakDigest(224), data));
      case 0x1b -> Optional.of(data -> run(new KeccakDigest(256), data));
      case 0x1c -> Optional.of(data -> run(new KeccakDigest(384), data));
      case 0x1d -> Optional.of(data -> run(new KeccakDigest(512), data));
      case 0x1e -> Optional.of(data -> run(new Blake3Digest(length * 8), data));
      case 0x56 -> Optional.of(data -> sha256().digest(sha256().digest(data)));
      default -> Optional.empty();
    };
  }

  private static Optional<UnaryOperator<byte[]>> viaJdk(String algorithm) {
    return Optional.of(data -> jdk(algorithm).digest(data));
  }

  private static byte[] run(Digest digest, byte[] data) {
    byte[] out = new byte[digest.getDigestSize()];
    digest.update(data, 0, data.length);
    digest.doFinal(out, 0);
    return out;
  }
}

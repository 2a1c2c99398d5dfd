package dev.holdfast.ops.setup;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.interfaces.EdECPrivateKey;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Fresh keys, as the text of their files. */
final class NewKeys {
  private static final int KEY_BYTES = 32;

  private NewKeys() {}

  /** An EVM private key, or a cluster's secret. */
  static String hex() {
    byte[] key = new byte[KEY_BYTES];
    new SecureRandom().nextBytes(key);
    return HexFormat.of().formatHex(key) + "\n";
  }

  /** The Solana CLI's format: the seed, then the public key, as a list of numbers. */
  static String solanaKeypair() {
    try {
      KeyPair pair = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
      byte[] x509 = pair.getPublic().getEncoded();
      byte[] both =
          ByteBuffer.allocate(2 * KEY_BYTES)
              .put(((EdECPrivateKey) pair.getPrivate()).getBytes().orElseThrow())
              .put(x509, x509.length - KEY_BYTES, KEY_BYTES)
              .array();
      return IntStream.range(0, both.length)
          .mapToObj(i -> Integer.toString(Byte.toUnsignedInt(both[i])))
          .collect(Collectors.joining(",", "[", "]\n"));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java runtime cannot make an Ed25519 key", e);
    }
  }
}

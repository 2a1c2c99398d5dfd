package dev.holdfast.platform.cid;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A hash together with the function that made it, written in base58 as denylists have it. */
public final class Multihash {
  private static final String DIGITS = CidText.BITCOIN;
  private static final BigInteger BASE = BigInteger.valueOf(DIGITS.length());
  private static final int LONGEST = 256;

  /** A hash function, and how many bytes of its output are kept. */
  public record Function(long code, int length) {
    public static final Function SHA_256 = new Function(Hashes.SHA_256, 32);

    public byte[] apply(byte[] data) {
      return Arrays.copyOf(Hashes.function(code, length).orElseThrow().apply(data), length);
    }
  }

  private final byte[] bytes;

  private Multihash(byte[] bytes) {
    this.bytes = bytes;
  }

  public static Multihash of(Cid cid) {
    return new Multihash(cid.multihash());
  }

  /**
   * Reads base58.
   *
   * @throws InvalidCidException unless it is a multihash that IPFS allows
   */
  public static Multihash parse(String text) {
    if (text.length() > LONGEST) {
      throw new InvalidCidException("it is too long");
    }
    byte[] number = CidText.decode("z" + text);
    int sign = number[0] == 0 ? 1 : 0;
    var raw = ByteBuffer.allocate(2 + number.length - sign).put((byte) 1).put((byte) Codec.RAW);
    return of(Cid.fromBytes(raw.put(number, sign, number.length - sign).array()));
  }

  public Function function() {
    var in = ByteBuffer.wrap(bytes);
    return new Function(Varint.read(in), (int) Varint.read(in));
  }

  public byte[] digest() {
    return Arrays.copyOfRange(bytes, bytes.length - function().length(), bytes.length);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Multihash hash && Arrays.equals(bytes, hash.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    var text = new StringBuilder();
    for (var rest = new BigInteger(1, bytes); rest.signum() > 0; ) {
      BigInteger[] divided = rest.divideAndRemainder(BASE);
      text.append(DIGITS.charAt(divided[1].intValue()));
      rest = divided[0];
    }
    for (int i = 0; i < bytes.length && bytes[i] == 0; i++) {
      text.append(DIGITS.charAt(0));
    }
    return text.reverse().toString();
  }
}

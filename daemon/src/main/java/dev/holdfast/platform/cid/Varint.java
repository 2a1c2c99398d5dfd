package dev.holdfast.platform.cid;

import java.nio.ByteBuffer;

/** Unsigned LEB128 numbers of up to 63 bits, as multiformats, CAR and protobuf write them. */
public final class Varint {
  private Varint() {}

  /**
   * Reads one number.
   *
   * @throws IllegalArgumentException if it is cut short or too long
   */
  public static long read(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; shift < 63 && in.hasRemaining(); shift += 7) {
      byte next = in.get();
      value |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw new IllegalArgumentException("a number is cut short or too long");
  }

  public static byte[] bytes(long value) {
    byte[] bytes = new byte[Math.ceilDiv(Long.SIZE - Long.numberOfLeadingZeros(value | 1), 7)];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (((value >>> (7 * i)) & 0x7f) | (i < bytes.length - 1 ? 0x80 : 0));
    }
    return bytes;
  }
}

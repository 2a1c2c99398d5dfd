package dev.holdfast.platform.cid;

import java.util.Arrays;

/** RFC 4648's base32, which every request and payment passes through. */
final class Base32 {
  static final Base32 USUAL = new Base32("abcdefghijklmnopqrstuvwxyz234567");
  static final Base32 HEX = new Base32("0123456789abcdefghijklmnopqrstuv");

  private final String alphabet;
  private final byte[] values = new byte[128];

  private Base32(String alphabet) {
    this.alphabet = alphabet;
    Arrays.fill(values, (byte) -1);
    for (byte value = 0; value < 32; value++) {
      values[alphabet.charAt(value)] = value;
      values[Character.toUpperCase(alphabet.charAt(value))] = value;
    }
  }

  /** In lower case, with no padding. */
  String encode(byte[] bytes) {
    var text = new StringBuilder(bytes.length * 8 / 5 + 1);
    int pending = 0;
    int bits = 0;
    for (byte next : bytes) {
      pending = (pending << 8) | (next & 0xff);
      for (bits += 8; bits >= 5; bits -= 5) {
        text.append(alphabet.charAt((pending >> (bits - 5)) & 31));
      }
    }
    return (bits == 0 ? text : text.append(alphabet.charAt((pending << (5 - bits)) & 31)))
        .toString();
  }

  /** Takes either case, padded or not. Throws {@link IllegalArgumentException} on a stray digit. */
  byte[] decode(String text) {
    int end = text.length();
    while (end > 0 && text.charAt(end - 1) == '=') {
      end--;
    }
    byte[] bytes = new byte[end * 5 / 8];
    for (int i = 0, count = 0, pending = 0, bits = 0; i < end; i++) {
      char digit = text.charAt(i);
      if (digit >= values.length || values[digit] < 0) {
        throw new IllegalArgumentException("not base32");
      }
      pending = (pending << 5) | values[digit];
      bits += 5;
      if (bits >= 8) {
        bits -= 8;
        bytes[count++] = (byte) (pending >> bits);
      }
    }
    return bytes;
  }
}

package dev.holdfast.chain.evm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * A log's data as 32-byte words. The generated bindings decode by reflection, which was most of the
 * cost of reading a backlog. Whatever does not fit its type throws.
 */
final class Words {
  static final int WORD = 32;

  private final byte[] data;

  Words(byte[] bytes, int wordsToSkip) {
    this.data = Arrays.copyOfRange(bytes, wordsToSkip * WORD, bytes.length);
  }

  BigInteger integer(int word) {
    return new BigInteger(1, data, word * WORD, WORD);
  }

  Instant time(int word) {
    return Instant.ofEpochSecond(integer(word).longValueExact());
  }

  boolean flag(int word) {
    return integer(word).signum() != 0;
  }

  String address(int word) {
    return EvmAddress.of(
        "0x" + HexFormat.of().formatHex(data, word * WORD + 12, (word + 1) * WORD));
  }

  /** Broken UTF-8 is replaced. */
  String text(int word) {
    int start = integer(word).intValueExact();
    return new String(
        data,
        Math.addExact(start, WORD),
        new BigInteger(1, data, start, WORD).intValueExact(),
        UTF_8);
  }
}

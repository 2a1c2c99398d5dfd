package dev.holdfast.serve.denylist;

import java.nio.ByteBuffer;

/**
 * Digests to non-zero numbers, in about 24 bytes each: public lists have half a million rules. Only
 * a digest's first 64 bits are kept, too many to meet by chance.
 */
final class DigestTable {
  private long[] keys = new long[16];
  private int[] values = new int[16];
  private int size;

  void put(byte[] digest, int value) {
    if (size * 4 >= keys.length * 3) {
      grow();
    }
    put(ByteBuffer.wrap(digest).getLong(), value);
  }

  /** Zero if there is none. */
  int get(byte[] digest) {
    return values[slot(ByteBuffer.wrap(digest).getLong())];
  }

  boolean isEmpty() {
    return size == 0;
  }

  private void put(long key, int value) {
    int slot = slot(key);
    size += values[slot] == 0 ? 1 : 0;
    keys[slot] = key;
    values[slot] = value;
  }

  private int slot(long key) {
    int slot = Long.hashCode(key) & (keys.length - 1);
    while (values[slot] != 0 && keys[slot] != key) {
      slot = (slot + 1) & (keys.length - 1);
    }
    return slot;
  }

  private void grow() {
    long[] oldKeys = keys;
    int[] oldValues = values;
    keys = new long[oldKeys.length * 2];
    values = new int[keys.length];
    size = 0;
    for (int i = 0; i < oldKeys.length; i++) {
      if (oldValues[i] != 0) {
        put(oldKeys[i], oldValues[i]);
      }
    }
  }
}

package dev.holdfast.platform.dag;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Hashes;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.UUID;

/**
 * Remembers which CIDs were linked to and which of them have arrived, in 16 bytes a slot: a million
 * {@code Cid} objects would fill a small heap. A slot holds 126 bits of a salted hash and two
 * flags. Notes, if any are made, take another 8 bytes a slot.
 */
final class CidTable {
  private static final long USED = 1;
  private static final long ARRIVED = 2;

  private final MessageDigest hash = Hashes.sha256();
  private final byte[] salt = UUID.randomUUID().toString().substring(0, 13).getBytes(UTF_8);
  private long[] slots = new long[64];
  private long[] notes = {};
  private int known;
  private int arrived;

  /** Returns whether the CID is new. */
  boolean expect(Cid cid) {
    int before = known;
    var _ = slotOf(cid);
    return known > before;
  }

  /** Returns whether this is the CID's first arrival. */
  boolean arrive(Cid cid) {
    int slot = slotOf(cid);
    if ((slots[slot] & ARRIVED) != 0) {
      return false;
    }
    slots[slot] |= ARRIVED;
    arrived++;
    return true;
  }

  /** Keeps a number with the CID. */
  void note(Cid cid, long value) {
    int slot = slotOf(cid);
    if (notes.length == 0) {
      notes = new long[slots.length / 2];
    }
    notes[slot / 2] = value;
  }

  /** The number kept with the CID, or 0. */
  long noted(Cid cid) {
    int slot = slotOf(cid);
    return notes.length == 0 ? 0 : notes[slot / 2];
  }

  int known() {
    return known;
  }

  int missing() {
    return known - arrived;
  }

  private int slotOf(Cid cid) {
    if (known * 8L >= slots.length * 3L) {
      grow();
    }
    hash.update(salt);
    var bits = ByteBuffer.wrap(hash.digest(cid.toBytes()));
    long first = (bits.getLong() | USED) & ~ARRIVED;
    long second = bits.getLong();
    int slot = find(first, second);
    if (slots[slot] == 0) {
      slots[slot] = first;
      slots[slot + 1] = second;
      known++;
    }
    return slot;
  }

  private int find(long first, long second) {
    int slot = (int) second & (slots.length - 2);
    while (slots[slot] != 0
        && ((slots[slot] ^ first) > ARRIVED
            || (slots[slot] ^ first) < 0
            || slots[slot + 1] != second)) {
      slot = (slot + 2) & (slots.length - 1);
    }
    return slot;
  }

  private void grow() {
    long[] old = slots;
    long[] oldNotes = notes;
    slots = new long[old.length * 2];
    notes = new long[oldNotes.length * 2];
    for (int i = 0; i < old.length; i += 2) {
      if (old[i] != 0) {
        int slot = find(old[i], old[i + 1]);
        System.arraycopy(old, i, slots, slot, 2);
        if (notes.length > 0) {
          notes[slot / 2] = oldNotes[i / 2];
        }
      }
    }
  }
}

package dev.holdfast.platform.dag;

import dev.holdfast.platform.cid.Cid;

/** One block of a DAG. Constructing it checks nothing. */
public final class Block {
  /** The most that IPFS nodes exchange. */
  public static final int LARGEST = 2 << 20;

  private final Cid cid;
  private final byte[] bytes;

  public Block(Cid cid, byte[] bytes) {
    this.cid = cid;
    this.bytes = bytes;
  }

  public Cid cid() {
    return cid;
  }

  /** Not a copy. */
  public byte[] bytes() {
    return bytes;
  }

  public boolean isIntact() {
    return cid.matches(bytes);
  }
}

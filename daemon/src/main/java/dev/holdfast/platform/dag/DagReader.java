package dev.holdfast.platform.dag;

import dev.holdfast.platform.cid.Cid;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * Yields each distinct block of one DAG from a CAR in which parents come before their children,
 * checking every hash, that nothing foreign is in it and, at the end, that nothing is missing.
 * Below a block whose links we cannot read, the last two are the source's word.
 */
public final class DagReader {
  private final CarReader car;
  private final CidTable cids = new CidTable();
  private final Deque<Block> inline = new ArrayDeque<>();
  private boolean opaque;

  public DagReader(InputStream car, Cid root) throws IOException {
    this.car = new CarReader(car);
    expect(root);
  }

  /**
   * The next block, or empty once the whole DAG has been read.
   *
   * @throws BadDagException if the CAR is not exactly the DAG
   */
  public Optional<Block> next() throws IOException {
    while (true) {
      Optional<Block> next = inline.isEmpty() ? car.next() : Optional.of(inline.remove());
      if (next.isEmpty()) {
        if (cids.missing() > 0) {
          throw new BadDagException(
              "the CAR lacks " + cids.missing() + " of the blocks that it links to", null);
        }
        return next;
      }
      if (admit(next.get())) {
        return next;
      }
    }
  }

  /** How many distinct blocks have been read or linked to so far. */
  public int blocksKnown() {
    return cids.known();
  }

  private boolean admit(Block block) {
    if (!block.isIntact()) {
      throw new BadDagException("block " + block.cid() + " does not match its hash", block.cid());
    }
    if (cids.expect(block.cid()) && !opaque) {
      throw new BadDagException("block " + block.cid() + " is not part of the DAG", block.cid());
    }
    if (!cids.arrive(block.cid())) {
      return false;
    }
    Links.of(block)
        .ifPresentOrElse(links -> links.forEach(link -> expect(link.cid())), () -> opaque = true);
    return true;
  }

  /** Writers differ on whether a CID that carries its own block goes into the CAR. */
  private void expect(Cid cid) {
    if (cids.expect(cid)) {
      cid.inlineBlock().ifPresent(bytes -> inline.add(new Block(cid, bytes)));
    }
  }
}

package dev.holdfast.platform.dag;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Follows the links between the blocks of a {@link CarFile}. As in Kubo, a block is found by its
 * hash alone, and the link says how to read it.
 */
final class CarWalk {
  private final SeekableByteChannel file;
  private final int mostBlocks;

  /** A block's note is its place until it is reached, and then the complement of its number. */
  private final CidTable cids = new CidTable();

  private long[] places = new long[16];
  private long[] codecs = new long[16];
  private int[] parents = new int[16];
  private int count;

  CarWalk(SeekableByteChannel file, int mostBlocks) {
    this.file = file;
    this.mostBlocks = mostBlocks;
  }

  void place(Cid cid, long place) {
    cids.note(unlabelled(cid), place);
    checkCount();
  }

  void noteChildren(Block block) {
    follow(
        block,
        child -> {
          var _ = cids.arrive(unlabelled(child));
          checkCount();
        });
  }

  /** Whether the block is no other's child, and has not been asked about before. */
  boolean isNewTop(Cid cid) {
    return cid.inlineBlock().isEmpty() && cids.arrive(unlabelled(cid));
  }

  /** Breadth first, so that the result is its own queue. */
  void from(Cid root) throws IOException {
    follow(root, this::countParent);
    for (int next = 0; next < count; next++) {
      follow(next, this::countParent);
    }
  }

  /** Kubo may take the longest way to a block, so each has its turn after all of its parents. */
  void checkDepth(Cid root) throws IOException {
    int[] above = new int[count];
    int[] turns = new int[count];
    int ready = 0;
    for (int next = -1; next < ready; next++) {
      var children = new ArrayList<Cid>();
      int depth =
          next < 0
              ? follow(root, children::add)
              : above[turns[next]] + follow(turns[next], children::add);
      if (depth > CarFile.MOST_LEVELS) {
        throw new CarFile.TooDeep();
      }
      for (Cid link : children) {
        int child = numberOf(link);
        above[child] = Math.max(above[child], depth);
        if (--parents[child] == 0) {
          turns[ready++] = child;
        }
      }
    }
  }

  long[] places() {
    return Arrays.copyOf(places, count);
  }

  long[] codecs() {
    return Arrays.copyOf(codecs, count);
  }

  private int follow(int number, Consumer<Cid> stored) throws IOException {
    return codecs[number] == Codec.RAW
        ? 0
        : follow(CarFile.block(file, places[number], codecs[number]), stored);
  }

  /** Returns the levels of the block and of those that its links carry. */
  private int follow(Block block, Consumer<Cid> stored) {
    int carried = 0;
    for (Cid link : links(block)) {
      carried = Math.max(carried, follow(link, stored));
    }
    return Levels.of(block) + carried;
  }

  /** A CID that carries its block is shorter than its parent's, so this recursion is shallow. */
  private int follow(Cid link, Consumer<Cid> stored) {
    Optional<byte[]> inline = link.inlineBlock();
    if (inline.isEmpty()) {
      stored.accept(link);
      return 0;
    }
    var _ = cids.expect(unlabelled(link));
    checkCount();
    return follow(new Block(link, inline.get()), stored);
  }

  private static List<Cid> links(Block block) {
    return Links.of(block)
        .map(links -> links.stream().map(Links.Link::cid).toList())
        .or(() -> PluginLinks.of(block))
        .orElseThrow(
            () ->
                BadDagException.at(
                    block.cid(),
                    "is malformed, or has a codec (0x%x) whose links we cannot read"
                        .formatted(block.cid().codec())));
  }

  private void countParent(Cid link) {
    int child = numberOf(link);
    parents[child]++;
  }

  /** Blocks are numbered as they are reached, once for each codec that they are linked under. */
  private int numberOf(Cid cid) {
    Cid key = unlabelled(cid);
    long note = cids.noted(key);
    if (note == 0) {
      throw BadDagException.at(cid, "is missing from the CAR");
    }
    long place = note > 0 ? note : places[(int) ~note];
    if (note < 0 && codecs[(int) ~note] != cid.codec()) {
      key = cid;
      note = cids.noted(key);
      checkCount();
    }
    if (note < 0) {
      return (int) ~note;
    }
    if (count == places.length) {
      places = Arrays.copyOf(places, count * 2);
      codecs = Arrays.copyOf(codecs, count * 2);
      parents = Arrays.copyOf(parents, count * 2);
    }
    places[count] = place;
    codecs[count] = cid.codec();
    cids.note(key, ~count);
    return count++;
  }

  /** No block that we can read has this codec. */
  private static Cid unlabelled(Cid cid) {
    return Cid.fromParts(0, cid.multihash());
  }

  private void checkCount() {
    if (cids.known() > mostBlocks) {
      throw new CarFile.TooManyBlocks();
    }
  }
}

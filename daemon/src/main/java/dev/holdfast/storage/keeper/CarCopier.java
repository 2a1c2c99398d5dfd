package dev.holdfast.storage.keeper;

import dev.holdfast.ledger.content.MeasuredCar;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.dag.CarWriter;
import dev.holdfast.platform.dag.DagReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Checks, measures and indexes a DAG in one pass. */
final class CarCopier {
  private static final int INDEX_BATCH = 2_000;

  private CarCopier() {}

  /**
   * Rewrites a CAR with each distinct block once.
   *
   * @param index given the blocks' places in the new CAR, a batch at a time
   * @throws BadDagException if the source is not exactly the root's DAG
   */
  static MeasuredCar copy(
      InputStream source,
      Cid root,
      OutputStream out,
      Allowance allowance,
      Consumer<List<BlockIndex.Entry>> index)
      throws IOException {
    var dag = new DagReader(source, root);
    var car = new CarWriter(out, root);
    var batch = new ArrayList<BlockIndex.Entry>();
    long size = 0;
    long blocks = 0;
    boolean hasEmptyBlock = false;
    for (Optional<Block> next = dag.next(); next.isPresent(); ) {
      Block block = next.get();
      size += block.bytes().length;
      blocks++;
      hasEmptyBlock |= block.bytes().length == 0;
      allowance.check(size, dag.blocksKnown());
      batch.add(new BlockIndex.Entry(block.cid(), car.add(block), block.bytes().length));
      next = dag.next();
      if (batch.size() == INDEX_BATCH || next.isEmpty()) {
        index.accept(batch);
        batch.clear();
      }
    }
    return new MeasuredCar(size, blocks, car.length(), car.finish(), hasEmptyBlock);
  }
}

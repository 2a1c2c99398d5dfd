package dev.holdfast.proof.certificate;

import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.dag.CarWriter;
import dev.holdfast.platform.runtime.Step;
import dev.holdfast.storage.ipfs.Nodes;
import java.time.Clock;
import java.util.List;
import org.jdbi.v3.core.Jdbi;

/** Hands new PDFs to a node, from where the keeper pins them under their grants. */
public final class Publisher implements Step {
  private final Certificates certificates;
  private final Nodes nodes;
  private final Runnable offered;
  private final Runnable pinned;

  public Publisher(
      Jdbi jdbi,
      CertificateSettings settings,
      Nodes nodes,
      Runnable offered,
      Runnable pinned,
      Clock clock) {
    this.certificates = new Certificates(jdbi, settings, clock);
    this.nodes = nodes;
    this.offered = offered;
    this.pinned = pinned;
  }

  @Override
  public boolean step() {
    if (certificates.releasePinned() > 0) {
      pinned.run();
    }
    List<Block> pdfs = certificates.unpinned();
    return !pdfs.isEmpty()
        && nodes.use(
            node -> {
              node.blocks()
                  .importCar(
                      out -> {
                        var car = new CarWriter(out, pdfs.getFirst().cid());
                        for (Block pdf : pdfs) {
                          car.add(pdf);
                        }
                      });
              // Only now, so that the keeper does not look for them on the network.
              offered.run();
              return false;
            });
  }
}

package dev.holdfast.proof.ownership;

import dev.holdfast.ledger.content.MediaTypeRecords;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.FileBytes;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.storage.ipfs.Refusal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.tika.Tika;
import org.jdbi.v3.core.Jdbi;

/** Finds the media type of pinned content from its first bytes. */
public final class MediaTypes implements Step {
  private static final int BATCH = 50;
  private static final int SAMPLE = 16 << 10;
  private static final int MOST_BLOCKS = 128;
  private static final String UNKNOWN = "application/octet-stream";
  private static final Map<Long, String> BY_CODEC =
      Map.of(
          Codec.DAG_CBOR, "application/vnd.ipld.dag-cbor",
          Codec.DAG_JSON, "application/vnd.ipld.dag-json",
          Codec.CBOR, "application/cbor",
          Codec.JSON, "application/json");

  /** Loaded on first use, and once. */
  private static final class Detector {
    static final Tika TIKA = new Tika();
  }

  private final Jdbi jdbi;
  private final List<Kubo> nodes;

  /** Roots are taken in turn, so that one that cannot be read holds up no other. */
  private long after;

  public MediaTypes(Jdbi jdbi, List<Kubo> nodes) {
    this.jdbi = jdbi;
    this.nodes = nodes;
  }

  @Override
  public boolean step() {
    List<MediaTypeRecords.Root> roots =
        jdbi.withHandle(db -> MediaTypeRecords.after(db, after, BATCH));
    for (MediaTypeRecords.Root root : roots) {
      Optional.ofNullable(BY_CODEC.get(root.cid().codec()))
          .or(() -> nodes.stream().flatMap(node -> detect(node, root.cid()).stream()).findFirst())
          .ifPresent(type -> jdbi.useHandle(db -> MediaTypeRecords.detected(db, root, type)));
    }
    after = roots.size() == BATCH ? roots.getLast().id() : 0;
    return after != 0;
  }

  /** Empty if this node cannot tell now. */
  private static Optional<String> detect(Kubo node, Cid cid) {
    try {
      return Optional.of(Detector.TIKA.detect(node.blocks().localStart(cid, SAMPLE, MOST_BLOCKS)));
    } catch (FileBytes.Directory directory) {
      return Optional.of("inode/directory");
    } catch (IllegalArgumentException noFile) {
      return Optional.of(UNKNOWN);
    } catch (Refusal refusal) {
      return Optional.of(UNKNOWN).filter(_ -> refusal.isAboutContent());
    } catch (Outage down) {
      return Optional.empty();
    }
  }
}

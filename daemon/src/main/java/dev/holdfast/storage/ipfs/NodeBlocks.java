package dev.holdfast.storage.ipfs;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.dag.FileBytes;
import dev.holdfast.platform.runtime.Outage;
import java.io.InputStream;
import java.time.Duration;
import java.util.Optional;
import okhttp3.MediaType;
import okhttp3.MultipartBody;
import okhttp3.RequestBody;
import org.jspecify.annotations.Nullable;

/** Reads and writes the blocks of one {@link Kubo}, and changes no pin. */
public final class NodeBlocks {
  private static final String OFFLINE = "offline=true";

  /** The state of one block on the node's own disk. */
  public enum Condition {
    INTACT,
    MISSING,
    CORRUPT
  }

  private record Removal(@JsonProperty("Error") @Nullable String error) {}

  private final Endpoint api;
  private final Endpoint gateway;

  NodeBlocks(Endpoint api, Endpoint gateway) {
    this.api = api;
    this.gateway = gateway;
  }

  public Condition condition(Cid cid) {
    try {
      return cid.matches(block(cid, OFFLINE)) ? Condition.INTACT : Condition.CORRUPT;
    } catch (Refusal refusal) {
      if (refusal.reason().contains("different hash")) {
        return Condition.CORRUPT;
      }
      if (refusal.reason().matches("(?s).*(not found locally|could not find).*")) {
        return Condition.MISSING;
      }
      throw refusal;
    }
  }

  /** The node refuses while any pin covers the block. */
  public void remove(Cid cid) {
    for (Removal removal :
        api.post("block/rm", "arg=" + cid, "force=true", OFFLINE).list(Removal.class)) {
      String error = requireNonNullElse(removal.error(), "");
      if (!error.isEmpty()) {
        throw new Refusal(api.toString(), 500, error);
      }
    }
  }

  /** The DAG as a CAR, from local blocks only. A failure on the way is thrown by the stream. */
  public InputStream export(Cid root) {
    return api.post("dag/export", "arg=" + root, OFFLINE, "progress=false");
  }

  /**
   * The same for a pinned root, from the node's gateway. A failure may only show as a broken CAR.
   */
  public InputStream exportQuickly(Cid root) {
    try {
      return gateway.get("ipfs/" + root, "format=car");
    } catch (Outage e) {
      return export(root);
    }
  }

  /** Stores a CAR's blocks and pins nothing: pinning an incomplete import would hang. */
  public void importCar(Kubo.Source car) {
    RequestBody content = Endpoint.streamed(MediaType.get("application/vnd.ipld.car"), car);
    api.post("dag/import", form("import.car", content), "pin-roots=false").list(Object.class);
  }

  static RequestBody form(String name, RequestBody file) {
    return new MultipartBody.Builder()
        .setType(MultipartBody.FORM)
        .addFormDataPart("file", name, file)
        .build();
  }

  /** A block, from the network if need be. Its hash is the caller's to check. */
  public Block get(Cid cid, Duration patience) {
    if (cid.matches(new byte[0])) {
      return new Block(cid, new byte[0]);
    }
    return new Block(cid, block(cid, within(patience)));
  }

  /**
   * The start of a file, or of a block that is JSON itself.
   *
   * @return empty if the CID is neither, such as a directory
   */
  public Optional<byte[]> read(Cid cid, int limit, Duration patience) {
    if (cid.codec() == Codec.RAW || cid.codec() == Codec.JSON || cid.codec() == Codec.DAG_JSON) {
      return Optional.of(get(cid, patience).bytes());
    }
    return cid.codec() == Codec.DAG_PB
        ? Refusal.emptyIf(Refusal::isAboutContent, () -> cat(cid, limit, patience))
        : Optional.empty();
  }

  /**
   * As {@link FileBytes#start}, from the node's own blocks. Throws a {@link Refusal} if one is
   * absent.
   */
  public byte[] localStart(Cid file, int length, int mostFetched) {
    return FileBytes.start(this::local, file, length, mostFetched);
  }

  private Block local(Cid cid) {
    var block = new Block(cid, cid.matches(new byte[0]) ? new byte[0] : block(cid, OFFLINE));
    if (!block.isIntact()) {
      throw new Outage(api + " has a damaged copy of " + cid);
    }
    return block;
  }

  private byte[] block(Cid cid, String reach) {
    return api.post("block/get", "arg=" + cid, reach).bytes(Block.LARGEST + 1);
  }

  private byte[] cat(Cid file, int length, Duration patience) {
    return api.post("cat", "arg=" + file, "length=" + length, within(patience)).bytes(length + 1);
  }

  private static String within(Duration patience) {
    return "timeout=" + patience.toMillis() + "ms";
  }
}

package dev.holdfast.storage.ipfs;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.runtime.Outage;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Optional;
import okhttp3.MediaType;
import okhttp3.MultipartBody;
import okhttp3.RequestBody;
import okio.BufferedSink;
import org.jspecify.annotations.Nullable;

/** Reads and writes the blocks of one {@link Kubo}, and changes no pin. */
public final class NodeBlocks {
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
      return cid.matches(
              api.bytes(
                  call("block/get", "arg", cid.toString(), "offline", "true"), Block.LARGEST + 1))
          ? Condition.INTACT
          : Condition.CORRUPT;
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
        api.list(
            call("block/rm", "arg", cid.toString(), "force", "true", "offline", "true"),
            Removal.class)) {
      String error = requireNonNullElse(removal.error(), "");
      if (!error.isEmpty()) {
        throw new Refusal(api.toString(), 500, error);
      }
    }
  }

  /** The DAG as a CAR, from local blocks only. A failure on the way is thrown by the stream. */
  public InputStream export(Cid root) {
    return call("dag/export", "arg", root.toString(), "offline", "true", "progress", "false");
  }

  /**
   * The same for a pinned root, from the node's gateway. A failure may only show as a broken CAR.
   */
  public InputStream exportQuickly(Cid root) {
    try {
      return gateway.open("GET", "ipfs/" + root, null, "format", "car");
    } catch (Outage e) {
      return export(root);
    }
  }

  /** Stores a CAR's blocks and pins nothing: pinning an incomplete import would hang. */
  public void importCar(Kubo.Source car) {
    var content =
        new RequestBody() {
          @Override
          public MediaType contentType() {
            return MediaType.get("application/vnd.ipld.car");
          }

          @Override
          public boolean isOneShot() {
            return true;
          }

          @Override
          public void writeTo(BufferedSink sink) throws IOException {
            car.writeTo(sink.outputStream());
          }
        };
    var form =
        new MultipartBody.Builder()
            .setType(MultipartBody.FORM)
            .addFormDataPart("file", "import.car", content)
            .build();
    var _ =
        api.list(api.open("POST", "api/v0/dag/import", form, "pin-roots", "false"), Object.class);
  }

  /** A block, from the network if need be. Its hash is the caller's to check. */
  public Block get(Cid cid, Duration patience) {
    if (cid.matches(new byte[0])) {
      return new Block(cid, new byte[0]);
    }
    return new Block(
        cid,
        api.bytes(
            call("block/get", "arg", cid.toString(), "timeout", patience.toMillis() + "ms"),
            Block.LARGEST + 1));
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
    try {
      return cid.codec() != Codec.DAG_PB
          ? Optional.empty()
          : Optional.of(
              api.bytes(
                  call(
                      "cat",
                      "arg",
                      cid.toString(),
                      "length",
                      Integer.toString(limit),
                      "timeout",
                      patience.toMillis() + "ms"),
                  limit + 1));
    } catch (Refusal refusal) {
      if (refusal.isAboutContent()) {
        return Optional.empty();
      }
      throw refusal;
    }
  }

  private InputStream call(String command, String... query) {
    return api.open("POST", "api/v0/" + command, null, query);
  }
}

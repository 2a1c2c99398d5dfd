package dev.holdfast.storage.ipfs;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import okhttp3.MultipartBody;
import okhttp3.RequestBody;
import org.jspecify.annotations.Nullable;

/**
 * One Kubo node and its pins. Failures are {@link Outage}s; a {@link Refusal} is the node's own.
 */
public final class Kubo {
  /** The name on our pins, by which we tell them from those that are not ours to remove. */
  static final String PIN_NAME = "holdfast";

  /** How much of a DAG the node has so far. */
  public record Fetched(long blocks, long bytes) {}

  /** Writes a stream that is never held in memory. */
  @FunctionalInterface
  public interface Source {
    void writeTo(OutputStream out) throws IOException;
  }

  private record PinLine(
      @JsonProperty("Pins") @Nullable List<String> pins,
      @JsonProperty("Progress") long blocks,
      @JsonProperty("Bytes") long bytes) {}

  private record Pin(
      @JsonProperty("Cid") @Nullable String cid, @JsonProperty("Name") @Nullable String name) {}

  private record Peers(@JsonProperty("Peers") @Nullable List<Object> peers) {}

  private record Identity(
      @JsonProperty("ID") String id, @JsonProperty("Addresses") @Nullable List<String> addresses) {}

  private final Endpoint api;
  private final NodeBlocks blocks;
  private volatile long emptyBlockAddedAt = System.nanoTime() - 1_000_000_000;

  public Kubo(IpfsSettings.Node node) {
    this.api = new Endpoint("Kubo", node.rpc(), node.authorization());
    this.blocks =
        new NodeBlocks(api, new Endpoint("Kubo's gateway", node.gateway(), Optional.empty()));
  }

  public NodeBlocks blocks() {
    return blocks;
  }

  public String id() {
    return api.one(call("id"), Identity.class).id();
  }

  /** What the database knows this node by. */
  public String name() {
    return api.toString();
  }

  List<String> addresses() {
    return requireNonNullElse(api.one(call("id"), Identity.class).addresses(), List.of());
  }

  public NodeDisk disk() {
    return NodeDisk.of(api);
  }

  public boolean hasPeers() {
    List<Object> peers = api.one(call("swarm/peers"), Peers.class).peers();
    return peers != null && !peers.isEmpty();
  }

  /**
   * Fetches a whole DAG from the network and pins it. {@code watch} hears of progress twice a
   * second, also when there is none, and returns false to give up.
   *
   * @return whether the DAG is now pinned
   */
  public boolean fetch(Cid root, Predicate<Fetched> watch) {
    // Pinning again would first drop the old pin, and giving up would then leave none.
    if (isPinned(root)) {
      return true;
    }
    // Once a second does for a burst. Should it be collected in between, the next attempt brings
    // it.
    if (System.nanoTime() - emptyBlockAddedAt > 1_000_000_000) {
      addEmptyBlock();
    }
    var pinned = new AtomicBoolean();
    var abandoned = new AtomicBoolean();
    api.each(
        call("pin/add", "arg", root.toString(), "progress", "true", "name", PIN_NAME),
        PinLine.class,
        line -> {
          pinned.set(line.pins() != null);

          abandoned.set(!pinned.get() && !watch.test(new Fetched(line.blocks(), line.bytes())));
          return !abandoned.get();
        });
    if (!pinned.get() && !abandoned.get()) {
      throw new Outage(api + " ended a fetch without pinning");
    }
    return pinned.get();
  }

  /**
   * Nodes never send each other the block of no bytes, which is an empty file with raw leaves. A
   * node must be given it before each fetch, since garbage collection takes it away again.
   */
  public void addEmptyBlock() {
    var form =
        new MultipartBody.Builder()
            .setType(MultipartBody.FORM)
            .addFormDataPart("file", "empty", RequestBody.EMPTY)
            .build();
    var _ = api.list(api.open("POST", "api/v0/block/put", form), Object.class);
    emptyBlockAddedAt = System.nanoTime();
  }

  public boolean isPinned(Cid root) {
    return pin(root).isPresent();
  }

  /** Removes the pin if it is there and is ours. */
  public void unpin(Cid root) {
    if (pin(root).filter(pin -> PIN_NAME.equals(pin.name())).isPresent()) {
      dropPin(root);
    }
  }

  /** Removes the pin whatever its name, for a caller who is about to put it back. */
  public void dropPin(Cid root) {
    var _ = unlessNotPinned(() -> api.bytes(call("pin/rm", "arg", root.toString()), 4096));
  }

  void survey(Consumer<Replicas.Listed> pins) {
    api.each(
        call("pin/ls", "type", "recursive", "names", "true", "stream", "true"),
        Pin.class,
        pin -> {
          Replicas.listed(pin.cid(), pin.name(), 1).ifPresent(pins);
          return true;
        });
  }

  private Optional<Pin> pin(Cid root) {
    return unlessNotPinned(
        () ->
            api.one(
                call(
                    "pin/ls",
                    "arg",
                    root.toString(),
                    "type",
                    "recursive",
                    "names",
                    "true",
                    "stream",
                    "true",
                    "offline",
                    "true"),
                Pin.class));
  }

  private static <T> Optional<T> unlessNotPinned(Supplier<T> call) {
    try {
      return Optional.of(call.get());
    } catch (Refusal refusal) {
      if (refusal.reason().contains("not pinned")) {
        return Optional.empty();
      }
      throw refusal;
    }
  }

  private InputStream call(String command, String... query) {
    return api.open("POST", "api/v0/" + command, null, query);
  }

  @Override
  public String toString() {
    return api.toString();
  }
}

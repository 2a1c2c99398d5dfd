package dev.holdfast.storage.ipfs;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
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

  /** Each address ends in the node's id. */
  public record Identity(
      @JsonProperty("ID") String id,
      @JsonProperty("Addresses") @JsonSetter(nulls = Nulls.AS_EMPTY) List<String> addresses) {}

  public record Version(@JsonProperty("Version") String version) {}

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

  private final Endpoint api;
  private final NodeBlocks blocks;
  private volatile long emptyBlockAddedAt = System.nanoTime() - 1_000_000_000;

  public Kubo(IpfsSettings.Node node) {
    this.api = new Endpoint(node);
    this.blocks =
        new NodeBlocks(api, new Endpoint("Kubo's gateway", node.gateway(), Optional.empty()));
  }

  public NodeBlocks blocks() {
    return blocks;
  }

  public Adder adder() {
    return new Adder(api);
  }

  public Identity identity() {
    return api.post("id").one(Identity.class);
  }

  public Version version() {
    return api.post("version").one(Version.class);
  }

  /** What the database knows this node by. */
  public String name() {
    return api.toString();
  }

  public GatewaySetup gatewaySetup() {
    return GatewaySetup.of(api);
  }

  public NodeDisk disk() {
    return NodeDisk.of(api);
  }

  /** The node dials whatever it is given: check a stranger's address first. */
  public void connect(String address) {
    api.post("swarm/connect", "arg=" + address, "timeout=10s").bytes(4096);
  }

  public boolean hasPeers() {
    List<Object> peers = api.post("swarm/peers").one(Peers.class).peers();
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
    api.post("pin/add", "arg=" + root, "progress=true", "name=" + PIN_NAME)
        .takeWhile(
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
    api.post("block/put", NodeBlocks.form("empty", RequestBody.EMPTY)).list(Object.class);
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
    var _ = unlessNotPinned(() -> api.post("pin/rm", "arg=" + root).bytes(4096));
  }

  void survey(Consumer<Replicas.Listed> pins) {
    api.post("pin/ls", "type=recursive", "names=true", "stream=true")
        .each(Pin.class, pin -> Replicas.listed(pin.cid(), pin.name(), 1).ifPresent(pins));
  }

  private Optional<Pin> pin(Cid root) {
    String[] query = {"arg=" + root, "type=recursive", "names=true", "stream=true", "offline=true"};
    return unlessNotPinned(() -> api.post("pin/ls", query).one(Pin.class));
  }

  private static <T> Optional<T> unlessNotPinned(Supplier<T> call) {
    return Refusal.emptyIf(refusal -> refusal.reason().contains("not pinned"), call);
  }

  @Override
  public String toString() {
    return api.toString();
  }
}

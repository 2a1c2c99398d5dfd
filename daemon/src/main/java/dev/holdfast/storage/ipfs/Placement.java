package dev.holdfast.storage.ipfs;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SequencedMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which cluster peers hold a pin. The cluster has no call that sets this: it keeps a pin's present
 * peers, adds those that it is asked to prefer, and drops peers at random.
 */
public final class Placement {
  /** A peer of the cluster. One that is down has no name. */
  public record Peer(String id, @JsonProperty("peername") @Nullable String name) {}

  /** Where one of our pins is asked for. No peers means every peer. */
  public record Assignment(Set<String> peers) {
    public static final Assignment EVERYWHERE = new Assignment(Set.of());

    public boolean everywhere() {
      return peers.isEmpty();
    }
  }

  private record Allocation(@Nullable String name, @Nullable Set<String> allocations) {
    Assignment assignment() {
      return new Assignment(requireNonNullElse(allocations, Set.of()));
    }
  }

  private record Metric(String peer, @Nullable String value) {}

  private final Endpoint api;
  private final IpfsSettings.Cluster settings;

  Placement(Endpoint api, IpfsSettings.Cluster settings) {
    this.api = api;
    this.settings = settings;
  }

  public int least() {
    return settings.minReplicas();
  }

  /** Empty if every peer is to hold every pin. */
  public OptionalInt most() {
    return settings.maxReplicas() < 0
        ? OptionalInt.empty()
        : OptionalInt.of(settings.maxReplicas());
  }

  public List<Peer> peers() {
    return api.get("peers").list(Peer.class);
  }

  /** The peers that the cluster would give a pin now, with their free bytes, the roomiest first. */
  public SequencedMap<String, Long> available() {
    var free = new LinkedHashMap<String, Long>();
    metrics("freespace").stream()
        .map(metric -> Map.entry(metric.peer(), bytes(metric.value())))
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .forEach(peer -> free.put(peer.getKey(), peer.getValue()));
    return free;
  }

  private static long bytes(@Nullable String value) {
    return value != null && value.matches("\\d{1,18}") ? Long.parseLong(value) : Long.MAX_VALUE;
  }

  /**
   * The new content that fits within the peers' {@code StorageMax}. Empty where pins go to every
   * peer, since the cluster then ignores that limit, and while too few peers are up to tell.
   */
  public Optional<Long> room() {
    if (most().isEmpty() || metrics("ping").size() < least()) {
      return Optional.empty();
    }
    Collection<Long> free = available().values();
    if (free.isEmpty()) {
      // Full peers report nothing, but neither do those that allocate by another metric.
      return metrics("reposize").isEmpty() ? Optional.of(0L) : Optional.empty();
    }
    int copies = Math.min(most().getAsInt(), free.size());
    return Optional.of(
        free.size() < least()
            ? 0
            : (long) (free.stream().mapToDouble(Long::doubleValue).sum() / copies));
  }

  private List<Metric> metrics(String name) {
    return List.of(api.get("monitor/metrics/" + name).document(Metric[].class));
  }

  /** Empty if there is no pin, or it is the operator's own. */
  public Optional<Assignment> of(Cid root) {
    return allocation(root)
        .filter(pin -> Kubo.PIN_NAME.equals(pin.name()))
        .map(Allocation::assignment);
  }

  /** Whether there is a pin, ours or not. */
  boolean exists(Cid root) {
    return allocation(root).isPresent();
  }

  private Optional<Allocation> allocation(Cid root) {
    return ClusterPins.unlessUnknown(() -> api.get("allocations/" + root).one(Allocation.class));
  }

  /** The peers on which the pin is complete. */
  public Set<String> holders(Cid root) {
    return api.get("pins/" + root).one(ClusterPins.Status.class).holders();
  }

  /** Makes a new pin. A cordoned peer gets it only if it would otherwise have too few replicas. */
  void create(Cid root, Set<String> cordoned) {
    if (cordoned.isEmpty()) {
      request(root, most().isEmpty() ? -1 : least(), settings.maxReplicas(), Set.of());
      return;
    }
    var open = new HashSet<>(available().keySet());
    open.removeAll(cordoned);
    request(
        root, least(), Math.max(least(), Math.min(open.size(), most().orElse(open.size()))), open);
  }

  /** Adds peers to a pin that names its peers, and takes it from none. */
  public void widen(Cid root, Set<String> peers) {
    var all = new HashSet<>(of(root).orElse(Assignment.EVERYWHERE).peers());
    all.addAll(peers);
    if (!available().keySet().containsAll(all)) {
      // The cluster would drop a peer that is full, before the others have their copies.
      spread(root);
      return;
    }
    commit(root, request(root, all.size(), all.size(), peers));
  }

  public void spread(Cid root) {
    commit(root, request(root, -1, -1, Set.of()));
  }

  /**
   * Leaves the pin on exactly these peers. It is first given to all, for a moment, because that
   * alone makes the cluster forget its earlier choice without taking a copy from anyone.
   */
  public void narrow(Cid root, Set<String> peers) {
    if (!available().keySet().containsAll(peers)) {
      throw new Outage("a peer that is to keep it is down or full");
    }
    spread(root);
    Assignment made = request(root, least(), peers.size(), peers);
    commit(root, made);
    if (!made.peers().equals(peers)) {
      spread(root);
      throw new Outage("the cluster chose other peers, so it is left on all of them");
    }
  }

  private Assignment request(Cid root, int least, int most, Set<String> preferred) {
    return api.post(
            "pins/" + root,
            "name=" + Kubo.PIN_NAME,
            "replication-min=" + least,
            "replication-max=" + most,
            "user-allocations=" + String.join(",", preferred))
        .one(Allocation.class)
        .assignment();
  }

  /** The cluster commits in batches, and decides the next request by what it has committed. */
  private void commit(Cid root, Assignment made) {
    for (int waits = 0; !of(root).equals(Optional.of(made)); waits++) {
      if (waits == 300) {
        throw new Outage(api + " has not recorded the new peers of " + root + " yet");
      }
      Pause.of(Duration.ofMillis(50));
    }
  }
}

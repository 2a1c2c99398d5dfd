package dev.holdfast.storage.ipfs;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** IPFS Cluster's REST API. Pins carry no expiry: the ledger alone decides when one goes. */
final class ClusterPins implements PinSet {
  private record Allocation(@Nullable String name) {}

  record Status(
      @Nullable String cid,
      @Nullable String name,
      @JsonProperty("peer_map") @Nullable Map<String, PeerStatus> peers) {
    Set<String> holders() {
      return peers == null
          ? Set.of()
          : peers.entrySet().stream()
              .filter(peer -> peer.getValue().status().equals("pinned"))
              .map(Map.Entry::getKey)
              .collect(Collectors.toSet());
    }
  }

  record PeerStatus(String status) {}

  private record Peer(@Nullable String error, @Nullable Peer ipfs) {
    boolean isWell() {
      return (error == null || error.isEmpty()) && (ipfs == null || ipfs.isWell());
    }
  }

  private final Endpoint api;
  private final Placement placement;

  ClusterPins(IpfsSettings.Cluster settings) {

    this.api = new Endpoint("IPFS Cluster", settings.url(), settings.authorization());
    this.placement = new Placement(api, settings);
  }

  Placement placement() {
    return placement;
  }

  /**
   * Pinning again would overwrite a pin of the operator's own, so one that exists is only retried.
   */
  @Override
  public void pin(Cid root, Set<String> cordoned) {
    if (allocation(root).isPresent()) {
      var _ = api.list(api.open("POST", "pins/" + root + "/recover", null), Object.class);
      return;
    }
    placement.create(root, cordoned);
  }

  @Override
  public int count(Cid root) {
    return api.one(api.open("GET", "pins/" + root, null), Status.class).holders().size();
  }

  @Override
  public void survey(Consumer<Replicas.Listed> pins) {
    api.each(
        api.open("GET", "pins", null),
        Status.class,
        pin -> {
          Replicas.listed(pin.cid(), pin.name(), pin.holders().size()).ifPresent(pins);
          return true;
        });
  }

  @Override
  public void unpin(Cid root) {
    if (allocation(root).filter(pin -> Kubo.PIN_NAME.equals(pin.name())).isPresent()) {
      var _ = unlessUnknown(() -> api.list(api.open("DELETE", "pins/" + root, null), Object.class));
      // The cluster commits in batches. Until it has, the old pin could be taken for a new one.
      for (int waits = 0; allocation(root).isPresent(); waits++) {
        if (waits == 100) {
          throw new Outage(api + " has not removed " + root + " yet");
        }
        Pause.of(Duration.ofMillis(100));
      }
    }
  }

  @Override
  public int peers() {
    return (int)
        api.list(api.open("GET", "peers", null), Peer.class).stream().filter(Peer::isWell).count();
  }

  private Optional<Allocation> allocation(Cid root) {
    return unlessUnknown(
        () -> api.one(api.open("GET", "allocations/" + root, null), Allocation.class));
  }

  static <T> Optional<T> unlessUnknown(Supplier<T> call) {
    try {
      return Optional.of(call.get());
    } catch (Refusal refusal) {
      if (refusal.status() == 404 && refusal.reason().contains("not part of the pinset")) {
        return Optional.empty();
      }
      throw refusal;
    }
  }
}

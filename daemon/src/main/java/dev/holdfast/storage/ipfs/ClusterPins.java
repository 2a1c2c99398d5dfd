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

  record Peer(@Nullable String id, @Nullable String error, @Nullable Peer ipfs) {
    boolean isWell() {
      return (error == null || error.isEmpty()) && (ipfs == null || ipfs.isWell());
    }
  }

  private final Endpoint api;
  private final Placement placement;

  ClusterPins(IpfsSettings.Cluster settings) {
    this.api = new Endpoint(settings);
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
    if (placement.exists(root)) {
      api.post("pins/" + root + "/recover").list(Object.class);
      return;
    }
    placement.create(root, cordoned);
  }

  @Override
  public int count(Cid root) {
    return placement.holders(root).size();
  }

  @Override
  public void survey(Consumer<Replicas.Listed> pins) {
    api.get("pins")
        .each(
            Status.class,
            pin -> Replicas.listed(pin.cid(), pin.name(), pin.holders().size()).ifPresent(pins));
  }

  @Override
  public void unpin(Cid root) {
    if (placement.of(root).isPresent()) {
      var _ = unlessUnknown(() -> api.delete("pins/" + root).list(Object.class));
      // The cluster commits in batches. Until it has, the old pin could be taken for a new one.
      for (int waits = 0; placement.exists(root); waits++) {
        if (waits == 100) {
          throw new Outage(api + " has not removed " + root + " yet");
        }
        Pause.of(Duration.ofMillis(100));
      }
    }
  }

  @Override
  public int peers() {
    return (int) api.get("peers").list(Peer.class).stream().filter(Peer::isWell).count();
  }

  static <T> Optional<T> unlessUnknown(Supplier<T> call) {
    return Refusal.emptyIf(
        no -> no.status() == 404 && no.reason().contains("not part of the pinset"), call);
  }
}

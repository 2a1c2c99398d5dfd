package dev.holdfast.storage.ipfs;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One Kubo node's place on the network. Failures are {@link Outage}s. */
public final class Swarm {
  /** Each address ends in the node's id. */
  public record Peer(String id, List<String> addresses) {}

  private record Identity(
      @JsonProperty("ID") String id, @JsonProperty("Addresses") @Nullable List<String> addresses) {}

  private final Endpoint api;

  public Swarm(IpfsSettings.Node node) {
    this.api = new Endpoint("Kubo", node.rpc(), node.authorization());
  }

  public Peer self() {
    Identity identity = api.one(api.open("POST", "api/v0/id", null), Identity.class);
    return new Peer(identity.id(), requireNonNullElse(identity.addresses(), List.of()));
  }

  /** The node dials whatever it is given: check a stranger's address first. */
  public void connect(String address) {
    api.bytes(
        api.open("POST", "api/v0/swarm/connect", null, "arg", address, "timeout", "10s"), 4096);
  }
}

package dev.holdfast.storage.ipfs;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.net.URI;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A node's gateway, and what only the node's RPC can tell about it. */
public final class NodeGateway {
  /** How the node's gateway is configured. */
  public record Setup(boolean fetches, boolean subdomainsOnLocalhost) {}

  private record Host(@JsonProperty("UseSubdomains") boolean subdomains) {}

  private record Section(
      @JsonProperty("NoFetch") boolean noFetch,
      @JsonProperty("PublicGateways") @Nullable Map<String, @Nullable Host> hosts) {}

  private record Entry(@JsonProperty("Value") Section value) {}

  private final URI url;
  private final Endpoint api;

  public NodeGateway(IpfsSettings.Node node) {
    this.url = node.gateway();
    this.api = new Endpoint("Kubo", node.rpc(), node.authorization());
  }

  public URI url() {
    return url;
  }

  public Setup setup() {
    Section section =
        api.document(api.open("POST", "api/v0/config", null, "arg", "Gateway"), Entry.class)
            .value();
    Map<String, @Nullable Host> hosts = section.hosts();
    Host localhost =
        hosts == null || !hosts.containsKey("localhost") ? new Host(true) : hosts.get("localhost");
    return new Setup(!section.noFetch(), localhost != null && localhost.subdomains());
  }

  @Override
  public String toString() {
    return api.toString();
  }
}

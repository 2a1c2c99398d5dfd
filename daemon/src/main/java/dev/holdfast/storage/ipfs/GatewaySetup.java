package dev.holdfast.storage.ipfs;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a node's gateway is configured, which only the node's RPC can tell. */
public record GatewaySetup(boolean fetches, boolean subdomainsOnLocalhost) {
  private record Host(@JsonProperty("UseSubdomains") boolean subdomains) {}

  private record Section(
      @JsonProperty("NoFetch") boolean noFetch,
      @JsonProperty("PublicGateways") @Nullable Map<String, @Nullable Host> hosts) {}

  private record Entry(@JsonProperty("Value") Section value) {}

  static GatewaySetup of(Endpoint api) {
    Section section = api.post("config", "arg=Gateway").document(Entry.class).value();
    Map<String, @Nullable Host> hosts = section.hosts();
    Host localhost =
        hosts == null || !hosts.containsKey("localhost") ? new Host(true) : hosts.get("localhost");
    return new GatewaySetup(!section.noFetch(), localhost != null && localhost.subdomains());
  }
}

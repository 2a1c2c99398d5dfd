package dev.holdfast.ipfs;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.holdfast.cid.Cid;
import java.net.URI;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A node's gateway, and what only the node's RPC can tell about it. */
public final class NodeGateway {
  private static final Pattern LACKS_BLOCK =
      Pattern.compile("not found locally|could not find|failed to fetch");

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

  /** Whether an error's text is about a block that the node does not have. */
  public static boolean saysBlockIsMissing(String error) {
    return LACKS_BLOCK.matcher(error).find();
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

  /**
   * Whether the path truly names nothing. The gateway says "no link named" also when the node has
   * lost a block on the way.
   */
  public boolean namesNothing(Cid root, String path) {
    try {
      String target = "/ipfs/" + root + "/" + path;
      var _ =
          api.bytes(
              api.open("POST", "api/v0/dag/resolve", null, "arg", target, "offline", "true"), 4096);
      return false;
    } catch (Refusal refusal) {
      if (refusal.status() != 500) {
        throw refusal;
      }
      return refusal.reason().startsWith("no link named") || !saysBlockIsMissing(refusal.reason());
    }
  }

  @Override
  public String toString() {
    return api.toString();
  }
}

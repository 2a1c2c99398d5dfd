package dev.holdfast.storage.ipfs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.platform.config.Secret;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import java.math.BigDecimal;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import okhttp3.Credentials;

/** The Kubo nodes that fetch and render, and the cluster that replicates, if there is one. */
public record IpfsSettings(
    List<Node> nodes,
    Optional<Cluster> cluster,
    List<Service> services,
    int minServices,
    List<URI> fallbackGateways) {
  /** A remote pinning service. Its price is in dollars, for the estimate in the status. */
  public record Service(String name, URI url, Secret token, Optional<BigDecimal> pricePerTbMonth) {}

  /** {@code authorization} is the header value for a Kubo whose RPC asks for one. */
  public record Node(URI rpc, URI gateway, Optional<Secret> authorization) {}

  /** A {@code maxReplicas} of -1 means every peer. */
  public record Cluster(
      URI url, Optional<Secret> authorization, int minReplicas, int maxReplicas) {}

  public static IpfsSettings read(Section section) {
    List<Node> nodes = section.sections("nodes").stream().map(IpfsSettings::node).toList();
    Optional<Cluster> cluster = section.optionalSection("cluster").map(IpfsSettings::cluster);
    if (nodes.size() > 1 && cluster.isEmpty()) {
      throw section.invalid(
          "nodes", "several nodes need ipfs.cluster; without one, list a single node");
    }
    Node local =
        new Node(
            URI.create("http://127.0.0.1:5001"),
            URI.create("http://127.0.0.1:8080"),
            Optional.empty());
    List<Service> services =
        section.named("pinning_services").entrySet().stream()
            .map(entry -> service(entry.getKey(), entry.getValue()))
            .toList();
    return new IpfsSettings(
        nodes.isEmpty() ? List.of(local) : nodes,
        cluster,
        services,
        section.optional("min_pinning_services", Values.intBetween(0, services.size())).orElse(0),
        section.list("fallback_gateways", Values::url));
  }

  private static Service service(String name, Section section) {
    return new Service(
        name,
        section.required("url", Values::url),
        section.secret("token", Values::header).orElseThrow(() -> section.missing("token")),
        section.optional("price_per_tb_month", Values::decimal));
  }

  private static Node node(Section section) {
    return new Node(
        section.required("rpc", Values::url),
        section.required("gateway", Values::url),
        section.secret("authorization", Values::header));
  }

  private static Cluster cluster(Section section) {
    int min = section.optional("min_replicas", Values.intBetween(1, 1000)).orElse(2);
    String user = section.optional("user", Function.identity()).orElse("");
    return new Cluster(
        section.required("url", Values::url),
        section.secret(
            "password", password -> new Secret(Credentials.basic(user, password, UTF_8))),
        min,
        section.optional("max_replicas", Values.intBetween(min, 1000)).orElse(-1));
  }
}

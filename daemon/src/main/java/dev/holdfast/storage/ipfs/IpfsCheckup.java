package dev.holdfast.storage.ipfs;

import static dev.holdfast.platform.checkup.Checklist.failure;
import static dev.holdfast.platform.checkup.Checklist.warning;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.holdfast.platform.checkup.Checklist;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.Printable;
import dev.holdfast.storage.ipfs.ClusterPins.Peer;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks the Kubo nodes, the cluster and the other providers. It stores and pins nothing. */
public final class IpfsCheckup {
  private static final Pattern RELEASE = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})");
  private static final int OLDEST_MINOR = 40;
  private static final String ALLOW_CONFIG =
      "Let Holdfast call /api/v0/config: see API.Authorizations in Kubo's configuration.";

  private record Datastore(@JsonProperty("HashOnRead") boolean hashOnRead) {}

  private record DatastoreEntry(@JsonProperty("Value") Datastore value) {}

  private IpfsCheckup() {}

  public static void node(Checklist list, IpfsSettings.Node node, boolean servesSubdomains) {
    var kubo = new Kubo(node);
    String start =
        "Start Kubo (`systemctl start holdfast-kubo`), or correct rpc and authorization here.";
    if (!list.check("version", start, () -> version(kubo))) {
      return;
    }
    list.check("gateway settings", ALLOW_CONFIG, () -> gatewaySettings(kubo, servesSubdomains));
    list.check("hash on read", ALLOW_CONFIG, () -> hashOnRead(node));
    list.check("gateway", "Set gateway to Kubo's Addresses.Gateway.", () -> gateway(node));
    list.check(
        "swarm",
        start,
        () -> {
          if (!kubo.hasPeers()) {
            throw warning(
                "it has no peers, so only uploads can be pinned",
                "Let it reach the IPFS network: open port 4001, and check Bootstrap or Peering.");
          }
          return "it has peers";
        });
  }

  private static String version(Kubo kubo) {
    String number = kubo.version().version();
    Matcher release = RELEASE.matcher(number);
    if (!release.lookingAt()
        || (release.group(1).equals("0") && Integer.parseInt(release.group(2)) < OLDEST_MINOR)) {
      throw failure(
          kubo + " is version " + number + ", which does not report the bytes of a fetch",
          "Upgrade Kubo to 0." + OLDEST_MINOR + " or later.");
    }
    return kubo + " is version " + number;
  }

  private static String gatewaySettings(Kubo kubo, boolean servesSubdomains) {
    GatewaySetup setup = kubo.gatewaySetup();
    if (setup.fetches()) {
      throw failure(
          "Gateway.NoFetch is off, so nothing is served from this node",
          "Run `ipfs config --json Gateway.NoFetch true` there, and restart Kubo.");
    }
    if (servesSubdomains && !setup.subdomainsOnLocalhost()) {
      throw failure(
          "subdomains are off for localhost, so gateway.subdomain_hosts cannot be served",
          "Remove localhost from Kubo's Gateway.PublicGateways, and restart it.");
    }
    return "Gateway.NoFetch is on";
  }

  private static String hashOnRead(IpfsSettings.Node node) {
    var reply = new Endpoint(node).post("config", "arg=Datastore");
    if (!reply.document(DatastoreEntry.class).value().hashOnRead()) {
      throw warning(
          "Datastore.HashOnRead is off, so a damaged block is served until an audit finds it",
          "Run `ipfs config --json Datastore.HashOnRead true` there, and restart Kubo.");
    }
    return "Datastore.HashOnRead is on";
  }

  /** The CID holds its own content, "ok", so any gateway can serve it and nothing else would. */
  private static String gateway(IpfsSettings.Node node) {
    var gateway = new Endpoint("the gateway", node.gateway(), Optional.empty());
    byte[] block = gateway.get("ipfs/bafkqaatpnm", "format=raw").bytes(3);
    if (block.length != 2 || block[0] != 'o' || block[1] != 'k') {
      throw new Outage(gateway + " is not an IPFS gateway");
    }
    return gateway + " serves blocks";
  }

  public static void cluster(
      Checklist list, IpfsSettings.Cluster cluster, List<IpfsSettings.Node> nodes) {
    var api = new Endpoint(cluster);
    String start =
        "Start the peer (`systemctl start holdfast-cluster`), or correct url, user and password here.";
    if (list.check("peers", start, () -> enough(peers(api), cluster.minReplicas()))) {
      list.check("nodes", "Mend the entries of ipfs.nodes first.", () -> same(peers(api), nodes));
    }
  }

  private static List<Peer> peers(Endpoint api) {
    return api.get("peers").list(Peer.class);
  }

  private static String enough(List<Peer> peers, int required) {
    long well = peers.stream().filter(Peer::isWell).count();
    String details = "%d of %d are up, and a pin needs %d".formatted(well, peers.size(), required);
    String mend = "Start each peer and its Kubo, with the same secret and with peer_addresses set";
    if (well < required) {
      throw failure(details, mend + "; or lower min_replicas.");
    }
    if (well < peers.size()) {
      throw warning(details, mend + ".");
    }
    return details;
  }

  private static String same(List<Peer> peers, List<IpfsSettings.Node> nodes) {
    Set<String> listed = new HashSet<>();
    nodes.forEach(node -> listed.add(new Kubo(node).identity().id()));
    for (Peer peer : peers) {
      Peer kubo = peer.ipfs();
      if (peer.isWell() && kubo != null && !listed.contains(kubo.id())) {
        throw warning(
            "Kubo "
                + Printable.of(String.valueOf(kubo.id()), 64)
                + " is in the cluster, but is never served from or audited",
            "Add it to ipfs.nodes.");
      }
    }
    return "each peer's Kubo is in ipfs.nodes";
  }

  public static void service(Checklist list, IpfsSettings.Service service) {
    list.check(
        "listing",
        "Correct this service's url and token.",
        () -> {
          new PinningService(service).probe();
          return "it lists pins for the token";
        });
  }
}

package dev.holdfast.testchain;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** A Kubo node's directory, and the settings that keep the node on loopback. */
final class KuboRepository {
  /** The filters are every address but 127.0.0.0/8, so not even a pin's origin is dialled. */
  private static final String LOOPBACK_ONLY =
      """
      {"Routing": {"Type": "none"},
       "Provide": {"Enabled": false},
       "HTTPRetrieval": {"Enabled": false},
       "Plugins": {"Plugins": {"telemetry": {"Config": {"Mode": "off"}}}},
       "Gateway": {"NoFetch": true, "NoDNSLink": true, "ExposeRoutingAPI": false},
       "Swarm": {"AddrFilters": [
         "/ip4/0.0.0.0/ipcidr/2", "/ip4/64.0.0.0/ipcidr/3", "/ip4/96.0.0.0/ipcidr/4",
         "/ip4/112.0.0.0/ipcidr/5", "/ip4/120.0.0.0/ipcidr/6", "/ip4/124.0.0.0/ipcidr/7",
         "/ip4/126.0.0.0/ipcidr/8", "/ip4/128.0.0.0/ipcidr/1", "/ip6/::/ipcidr/0"]}}
      """;

  private final Path path;
  private final Path log;
  private final Path identity;
  private final int rpcPort;
  private final int gatewayPort;
  private final int swarmPort;

  KuboRepository(Path directory, Path log) {
    this.log = log;
    path = directory.resolve("repo");
    // Kept beside the repository, so that peers still know the node after a wipe.
    identity = directory.resolve("identity.json");
    rpcPort = Ports.assign(directory, "rpc");
    gatewayPort = Ports.assign(directory, "gateway");
    swarmPort = Ports.assign(directory, "swarm");
  }

  Path path() {
    return path;
  }

  int rpcPort() {
    return rpcPort;
  }

  int gatewayPort() {
    return gatewayPort;
  }

  String swarmAddress() {
    return Ports.multiaddress(swarmPort);
  }

  String peerId() {
    if (!Files.exists(identity)) {
      initialise();
    }
    return Json.read(identity).required("PeerID").asString();
  }

  void configure(List<KuboRepository> peers) {
    initialise();
    ObjectNode config = Json.read(path.resolve("config"));
    Json.merge(config, LOOPBACK_ONLY);
    config.set("Identity", Json.read(identity));
    var addresses = config.withObjectProperty("Addresses");
    addresses.put("API", Ports.multiaddress(rpcPort));
    addresses.put("Gateway", Ports.multiaddress(gatewayPort));
    addresses.putArray("Swarm").add(swarmAddress());
    var peering = config.putObject("Peering").putArray("Peers");
    for (var peer : peers) {
      peering.addObject().put("ID", peer.peerId()).putArray("Addrs").add(peer.swarmAddress());
    }
    Json.write(path.resolve("config"), config);
  }

  private synchronized void initialise() {
    if (Files.exists(path)) {
      return;
    }
    Path partial = path.resolveSibling("repo.partial");
    Directories.delete(partial);
    Command.of(Tools.ipfs(), "init", "--profile", "test").env("IPFS_PATH", partial).run(log);
    if (!Files.exists(identity)) {
      Json.write(identity, Json.read(partial.resolve("config")).required("Identity"));
    }
    Directories.move(partial, path);
  }
}

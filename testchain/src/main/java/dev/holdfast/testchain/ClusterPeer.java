package dev.holdfast.testchain;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** One {@code ipfs-cluster-service}, beside the Kubo that it pins on. */
public final class ClusterPeer extends ProcessPart {
  /** By default a peer listens on every interface and looks for others by multicast. */
  private static final String LOOPBACK_ONLY =
      """
      {"cluster": {"mdns_interval": "0s", "enable_relay_hop": false}}
      """;

  /** By default a peer misses pins in a burst until the next rebroadcast, a minute later. */
  private static final String PROMPT =
      """
      {"cluster": {"monitor_ping_interval": "2s",
                   "pubsub": {"heartbeat_interval": "1s", "flood_publish": true}},
       "consensus": {"crdt": {"rebroadcast_interval": "2s",
                              "batching": {"max_batch_size": 200, "max_batch_age": "25ms"}}},
       "informer": {"disk": {"metric_ttl": "5s"}, "pinqueue": {"metric_ttl": "5s"},
                    "tags": {"metric_ttl": "5s"}}}
      """;

  private final String name;
  private final Kubo kubo;
  private final Cluster cluster;
  private final Path home;
  private final int apiPort;
  private final int swarmPort;
  private final Object initialising = new Object();

  ClusterPeer(String name, Path directory, Kubo kubo, Cluster cluster) {
    super(name, directory);
    this.name = name;
    this.kubo = kubo;
    this.cluster = cluster;
    home = directory().resolve("home");
    apiPort = Ports.assign(directory, "api");
    swarmPort = Ports.assign(directory, "swarm");
  }

  public Http api() {
    return new Http(Ports.url(apiPort));
  }

  public Kubo kubo() {
    return kubo;
  }

  /** Whether this peer could allocate a pin to {@code count} peers, which needs their metrics. */
  boolean seesPeers(int count) {
    return Stream.of("ping", "freespace", "tag:group")
        .allMatch(
            metric -> api().get("/monitor/metrics/" + metric).orFail().json().size() >= count);
  }

  void erase() {
    kill();
    Directories.delete(home.resolve("pebble"));
  }

  @Override
  protected Command command() throws IOException {
    ObjectNode config = Json.read(initialised("service.json"));
    Json.merge(config, LOOPBACK_ONLY);
    Json.merge(config, PROMPT);
    ObjectNode settings = config.withObjectProperty("cluster").put("peername", name);
    settings.put("secret", cluster.peers().getFirst().secret());
    settings.putArray("listen_multiaddress").add(Ports.multiaddress(swarmPort));
    var others = settings.putArray("peer_addresses");
    cluster.peers().stream().filter(p -> p != this).map(ClusterPeer::address).forEach(others::add);
    config.withObjectProperty("api").remove(List.of("ipfsproxy", "pinsvcapi"));
    config.withObject("/api/restapi").put("http_listen_multiaddress", Ports.multiaddress(apiPort));
    config.withObject("/ipfs_connector/ipfshttp").put("node_multiaddress", kubo.rpcMultiaddress());
    Json.write(home.resolve("service.json"), config);
    // Remembered addresses may be ports that another program has taken since.
    Files.writeString(home.resolve("peerstore"), "");
    return Command.of(Tools.cluster(), "--config", home, "daemon");
  }

  @Override
  protected boolean isReady() {
    return seesPeers(1);
  }

  private String secret() {
    return Json.read(initialised("service.json")).at("/cluster/secret").asString();
  }

  private String address() {
    String id = Json.read(initialised("identity.json")).required("id").asString();
    return Ports.multiaddress(swarmPort) + "/p2p/" + id;
  }

  /** A file of the peer's home. Other peers ask for these, perhaps before this one has started. */
  private Path initialised(String file) {
    synchronized (initialising) {
      if (!Files.exists(home)) {
        Path partial = home.resolveSibling("home.partial");
        Directories.delete(partial);
        Command.of(Tools.cluster(), "--config", partial, "init")
            .with("--consensus", "crdt", "--datastore", "pebble")
            .run(log());
        Directories.move(partial, home);
      }
      return home.resolve(file);
    }
  }
}

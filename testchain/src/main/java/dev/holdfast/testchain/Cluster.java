package dev.holdfast.testchain;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import okhttp3.RequestBody;

/** An IPFS Cluster of two peers or more, each with a Kubo. It keys pins by the exact CID. */
public final class Cluster implements Part {
  private final List<ClusterPeer> peers;

  public Cluster(Path directory) {
    this(directory, 2);
  }

  Cluster(Path directory, int size) {
    peers = IntStream.rangeClosed(1, size).mapToObj(number -> peer(directory, number)).toList();
    for (int i = 1; i < size; i++) {
      Kubo later = peers.get(i).kubo();
      peers.subList(0, i).forEach(earlier -> earlier.kubo().peerWith(later));
    }
  }

  /** The REST API of the first peer. */
  public Http api() {
    return peers.getFirst().api();
  }

  public String url() {
    return api().url();
  }

  public List<ClusterPeer> peers() {
    return peers;
  }

  public List<Kubo> kubos() {
    return peers.stream().map(ClusterPeer::kubo).toList();
  }

  /** What the cluster has been asked to pin, whether or not any peer has it yet. */
  public Set<String> pins() {
    return Json.lines(api().get("/allocations?filter=all").orFail().text()).stream()
        .map(pin -> pin.required("cid").asString())
        .collect(toSet());
  }

  /** Each peer's status by its name, such as {@code {peer-1=pinned, peer-2=pinning}}. */
  public Map<String, String> status(String cid) {
    var statuses = new TreeMap<String, String>();
    for (var peer : api().get("/pins/" + cid).orFail().json().required("peer_map")) {
      statuses.put(peer.required("peername").asString(), peer.required("status").asString());
    }
    return statuses;
  }

  public boolean isPinnedEverywhere(String cid) {
    return status(cid).values().stream().filter("pinned"::equals).count() == peers.size();
  }

  public void pin(String cid) {
    api().send("POST", "/pins/" + cid, RequestBody.EMPTY).orFail();
  }

  public void unpin(String cid) {
    api().send("DELETE", "/pins/" + cid, null).orFail();
  }

  /** Restarts with no pins and no blocks anywhere, under the same identities. */
  public void wipe() {
    peers.forEach(ClusterPeer::erase);
    kubos().forEach(Kubo::erase);
    start();
  }

  @Override
  public void start() {
    Parallel.each(kubos(), Kubo::start);
    // In turn, because two peers that dial each other at once both fail and then back off.
    peers.forEach(ClusterPeer::start);
    Await.until(
        "the cluster's peers to see each other",
        Duration.ofMinutes(1),
        () -> peers.stream().allMatch(peer -> peer.seesPeers(peers.size())),
        seen -> seen,
        () -> peers.stream().map(ClusterPeer::logTail).collect(joining("\n")));
  }

  @Override
  public void stop() {
    Parallel.each(peers, ClusterPeer::stop);
    Parallel.each(kubos(), Kubo::stop);
  }

  @Override
  public void kill() {
    peers.forEach(ClusterPeer::kill);
    kubos().forEach(Kubo::kill);
  }

  private ClusterPeer peer(Path directory, int number) {
    var kubo = new Kubo("kubo-" + number, directory.resolve("kubo-" + number));
    return new ClusterPeer("peer-" + number, directory.resolve("peer-" + number), kubo, this);
  }
}

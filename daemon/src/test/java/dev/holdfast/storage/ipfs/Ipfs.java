package dev.holdfast.storage.ipfs;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Kubo;
import java.net.URI;
import java.util.Base64;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** Settings that name the stack's parts, or proxies in front of them. */
public final class Ipfs {
  private Ipfs() {}

  public static IpfsSettings.Node node(Kubo kubo) {
    return node(kubo, kubo.rpcUrl());
  }

  public static IpfsSettings.Node node(Kubo kubo, FaultProxy rpc) {
    return node(kubo, rpc.url());
  }

  private static IpfsSettings.Node node(Kubo kubo, String rpc) {
    return new IpfsSettings.Node(
        URI.create(rpc), URI.create(kubo.gateway().url()), Optional.empty());
  }

  /** An empty file of seven blocks, which has 10^12 leaves for a reader that follows each link. */
  public static Cid endlessFile(Kubo kubo) {
    byte[] unixfs = HexFormat.of().parseHex("08021800" + "2000".repeat(100));
    String data = Base64.getEncoder().withoutPadding().encodeToString(unixfs);
    String cid = kubo.add(new byte[0]);
    for (int level = 0; level < 6; level++) {
      List<String> links = Collections.nCopies(100, "{\"Hash\": {\"/\": \"" + cid + "\"}}");
      cid =
          kubo.dagPut(
              "{\"Data\": {\"/\": {\"bytes\": \"%s\"}}, \"Links\": %s}".formatted(data, links),
              "store-codec=dag-pb");
    }
    return Cid.parse(cid);
  }

  /** A cluster that keeps two replicas. */
  public static IpfsSettings settings(List<IpfsSettings.Node> nodes, FaultProxy cluster) {
    return new IpfsSettings(
        nodes,
        Optional.of(new IpfsSettings.Cluster(URI.create(cluster.url()), Optional.empty(), 2, -1)),
        List.of(),
        0,
        List.of());
  }
}

package dev.holdfast.storage.ipfs;

import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Kubo;
import java.net.URI;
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

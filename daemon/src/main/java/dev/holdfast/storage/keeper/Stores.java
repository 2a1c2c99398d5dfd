package dev.holdfast.storage.keeper;

import dev.holdfast.storage.archive.Archive;
import dev.holdfast.storage.archive.Archives;
import dev.holdfast.storage.ipfs.IpfsSettings;
import dev.holdfast.storage.ipfs.Nodes;
import dev.holdfast.storage.ipfs.Replicas;
import java.util.stream.Collectors;

/** Everywhere that content is kept, and how much of that a root needs. */
public record Stores(Nodes nodes, Replicas replicas, Archives archives, Durability durability) {
  public static Stores of(IpfsSettings ipfs, Archives archives, int minArchives) {
    var nodes = new Nodes(ipfs);
    return new Stores(
        nodes,
        new Replicas(ipfs, nodes),
        archives,
        new Durability(
            archives.all().stream().map(Archive::name).collect(Collectors.toSet()),
            minArchives,
            ipfs.cluster().map(IpfsSettings.Cluster::minReplicas).orElse(1),
            ipfs.minServices()));
  }
}

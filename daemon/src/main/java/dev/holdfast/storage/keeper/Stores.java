package dev.holdfast.storage.keeper;

import dev.holdfast.storage.archive.Archives;
import dev.holdfast.storage.ipfs.Nodes;
import dev.holdfast.storage.ipfs.Replicas;

/** Everywhere that content is kept. */
public record Stores(Nodes nodes, Replicas replicas, Archives archives) {}

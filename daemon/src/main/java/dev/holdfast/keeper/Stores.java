package dev.holdfast.keeper;

import dev.holdfast.archive.Archives;
import dev.holdfast.ipfs.Nodes;
import dev.holdfast.ipfs.Replicas;

/** Everywhere that content is kept. */
public record Stores(Nodes nodes, Replicas replicas, Archives archives) {}

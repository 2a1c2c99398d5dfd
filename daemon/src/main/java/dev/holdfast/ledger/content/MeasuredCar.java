package dev.holdfast.ledger.content;

/** What one checked pass over a DAG found: its size, and the CAR that it makes. */
public record MeasuredCar(
    long size, long blocks, long carLength, String carSha256, boolean hasEmptyBlock) {}

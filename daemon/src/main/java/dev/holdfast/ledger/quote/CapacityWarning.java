package dev.holdfast.ledger.quote;

/** For a payer. It is public, so it says neither where nor by how much. */
public record CapacityWarning(String reason, String details) {
  public static final CapacityWarning LOW =
      new CapacityWarning(
          "CAPACITY_LOW",
          "This service is nearly full. The content fits now, but others may take the room first.");
  public static final CapacityWarning FULL =
      new CapacityWarning(
          "CAPACITY_FULL",
          "This service has no room for this content, so do not pay for it now. Content that it already keeps can still be extended.");
}

package dev.holdfast.ops.status;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.holdfast.ledger.content.Tasks;
import dev.holdfast.storage.capacity.Level;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The answer of {@code /v1/status}. It is public, so it names no address of the operator's. */
public record Status(
    boolean ready,
    List<ChainStatus> chains,
    Cluster cluster,
    Store archive,
    List<Provider> providers,
    Tasks.Depth queue,
    Room capacity,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Instant maintenanceUntil) {
  /**
   * One chain.
   *
   * @param unsettled payments that are decided and not yet final as accepted or refunded
   */
  public record ChainStatus(
      String name,
      long head,
      long cursor,
      long finalized,
      long payments,
      long unsettled,
      Instant readThrough,
      @Nullable Instant polledAt,
      @Nullable String error,
      @Nullable String halted,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Long retiredBlock) {}

  public record Room(Level level) {}

  public record Cluster(boolean ok, int peers, int required) {}

  public record Store(boolean ok, int required) {}

  /**
   * An archive, a pinning service or a fallback gateway. Calls are this daemon's since it started.
   *
   * @param monthlyCost dollars for storage at the configured price, without egress
   */
  public record Provider(
      String name,
      String kind,
      boolean ok,
      double latencyMs,
      long calls,
      long errors,
      long objects,
      long bytes,
      @Nullable String monthlyCost) {}
}

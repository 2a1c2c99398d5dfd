package dev.holdfast.serve.pinning;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.holdfast.ledger.balance.Pin;
import dev.holdfast.ledger.balance.PinRequest;
import dev.holdfast.ledger.policy.Reason;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A pin request as the specification spells it. */
record PinStatus(
    UUID requestid,
    String status,
    String created,
    Spelled pin,
    List<String> delegates,
    Map<String, String> info) {

  /** Always with milliseconds, so that the texts sort as the times do. */
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Spelled(
      String cid, @Nullable String name, List<String> origins, Map<String, String> meta) {}

  record Results(long count, List<PinStatus> results) {}

  static PinStatus of(PinRequest request, List<String> delegates) {
    var info = new LinkedHashMap<String, String>();
    Reason reason = request.reason();
    if (reason != null) {
      info.put("reason", reason.code());
      info.put("status_details", reason.text());
    }
    Optional.ofNullable(request.size()).ifPresent(size -> info.put("dag_size", size.toString()));
    Optional.ofNullable(request.coveredUntil())
        .ifPresent(until -> info.put("pinned_until", until.toString()));
    Pin pin = request.pin();
    return new PinStatus(
        request.id(),
        request.status().toString(),
        TIME.format(request.created()),
        new Spelled(pin.cidAsGiven(), pin.name(), pin.origins(), pin.meta()),
        delegates,
        info);
  }
}

package dev.holdfast.storage.ipfs;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.config.Secret;
import dev.holdfast.platform.runtime.Health;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import okhttp3.MediaType;
import okhttp3.RequestBody;
import org.jspecify.annotations.Nullable;

/** A remote service that speaks the IPFS Pinning Service API. We touch only pins with our name. */
public final class PinningService {
  enum Standing {
    PINNED,
    PENDING,
    ABSENT
  }

  private record Results(@Nullable List<PinStatus> results) {}

  private record PinStatus(String requestid, String status, Pin pin) {}

  private record Pin(String cid, @Nullable String name, @Nullable List<String> origins) {}

  private final IpfsSettings.Service settings;
  private final Endpoint api;
  private final Health health = new Health();

  PinningService(IpfsSettings.Service settings) {
    this.settings = settings;
    this.api =
        new Endpoint(
            "Pinning service " + settings.name(),
            settings.url(),
            Optional.of(new Secret("Bearer " + settings.token().reveal())));
  }

  public String name() {
    return settings.name();
  }

  public Health health() {
    return health;
  }

  public Optional<BigDecimal> pricePerTbMonth() {
    return settings.pricePerTbMonth();
  }

  public void probe() {
    var _ = list("limit=1");
  }

  Standing standing(Cid root) {
    Set<String> statuses =
        requests(root).stream().map(PinStatus::status).collect(Collectors.toSet());
    if (statuses.contains("pinned")) {
      return Standing.PINNED;
    }
    return statuses.contains("queued") || statuses.contains("pinning")
        ? Standing.PENDING
        : Standing.ABSENT;
  }

  /** Each request is billed on its own, so a new one is made only when none is alive. */
  void pin(Cid root, Supplier<List<String>> origins) {
    List<PinStatus> requests = requests(root);
    if (requests.stream().allMatch(request -> request.status().equals("failed"))) {
      requests.forEach(this::delete);
      byte[] pin =
          Endpoint.JSON.writeValueAsBytes(
              new Pin(root.toString(), Kubo.PIN_NAME, origins.get().stream().limit(20).toList()));
      var body = RequestBody.create(pin, MediaType.get("application/json"));
      var _ = health.time(() -> api.post("pins", body).document(PinStatus.class));
    }
  }

  void unpin(Cid root) {
    requests(root).forEach(this::delete);
  }

  private void delete(PinStatus request) {
    var _ = health.time(() -> api.delete("pins/" + request.requestid()).bytes(4096));
  }

  private Results list(String... query) {
    return health.time(() -> api.get("pins", query).document(Results.class));
  }

  /** Some services ignore one filter when given another, so both are applied again here. */
  private List<PinStatus> requests(Cid root) {
    Results reply =
        list(
            "cid=" + root,
            "name=" + Kubo.PIN_NAME,
            "status=queued,pinning,pinned,failed",
            "limit=100");
    return requireNonNullElse(reply.results(), List.<PinStatus>of()).stream()
        .filter(
            request ->
                Replicas.listed(request.pin().cid(), request.pin().name(), 1)
                    .filter(pin -> pin.ours() && pin.root().equals(root))
                    .isPresent())
        .toList();
  }
}

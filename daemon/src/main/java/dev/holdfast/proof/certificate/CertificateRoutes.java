package dev.holdfast.proof.certificate;

import static dev.holdfast.platform.http.LimitClass.API;

import dev.holdfast.chain.anchor.AnchorSource;
import dev.holdfast.chain.anchor.RecordHash;
import dev.holdfast.ledger.balance.Wallet;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.JsonBody;
import dev.holdfast.platform.http.Query;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.serve.signin.Authenticator;
import dev.holdfast.serve.signin.Scope;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** {@code /v1/certificates}. */
public final class CertificateRoutes implements Routes {
  record Config(String issuerName, String memoPrefix, List<ChainConfig> chains) {}

  record ChainConfig(
      String name,
      String type,
      @Nullable String contract,
      boolean issues,
      Set<String> trustedIssuers) {}

  private final CertificateSettings settings;
  private final Certificates certificates;
  private final Issuer issuer;
  private final CertificateVerifier verifier;
  private final Authenticator authenticator;
  private final Clock clock;

  public CertificateRoutes(
      Jdbi jdbi,
      CertificateSettings settings,
      Issuer issuer,
      CertificateVerifier verifier,
      Authenticator authenticator,
      Clock clock) {
    this.settings = settings;
    this.certificates = new Certificates(jdbi, settings, clock);
    this.issuer = issuer;
    this.verifier = verifier;
    this.authenticator = authenticator;
    this.clock = clock;
  }

  @Override
  public void addTo(Router routes) {
    routes.post("/v1/certificates", API, authenticator.requiring(Scope.ISSUER, this::issue));
    routes.get("/v1/certificates/config", API, request -> request.json(config()));
    routes.get("/v1/certificates/stats", API, request -> request.json(certificates.stats()));
    routes.get("/v1/certificates/{hash}", API, this::verify);
    routes.get("/v1/certificates/{hash}/status", API, this::status);
  }

  private void issue(Context request, Wallet requester) throws IOException {
    var body = JsonBody.of(request, 8 << 10);
    List<AnchorSource> able =
        settings.chains().stream().filter(it -> it.signer().isPresent()).toList();
    if (able.isEmpty()) {
      throw new HttpError(
          409,
          "NOT_CONFIGURED",
          "This service issues no certificates. Its operator can add a chain with a key under certificates.chains.");
    }
    var facts =
        new CertificateFacts(
            body.required("hash", RecordHash::new),
            body.optional("type", type -> settings.stationery().typeface().line(type, 64))
                .orElse(Stationery.DEFAULT_TYPE),
            body.optional("chain", name -> oneOf(able, name)).orElse(able.getFirst()).name(),
            clock.instant().truncatedTo(ChronoUnit.SECONDS),
            body.optional("expiresAt", this::expiry).orElse(null));
    Issuance issuance = issuer.issue(facts, requester.address());
    request.status(202).header("Location", issuance.statusUrl()).json(issuance);
  }

  private void verify(Context request) {
    Optional<AnchorSource> first =
        new Query(request).optional("chain", name -> oneOf(settings.chains(), name));
    request.header("Cache-Control", "no-store").json(verifier.verify(hash(request), first));
  }

  private void status(Context request) {
    request.json(
        issuer
            .status(hash(request))
            .orElseThrow(
                () ->
                    new HttpError(
                        404, "NOT_FOUND", "No certificate has been issued for this hash.")));
  }

  private Config config() {
    return new Config(
        settings.stationery().issuer(),
        settings.memoPrefix(),
        settings.chains().stream()
            .map(
                it ->
                    new ChainConfig(
                        it.name(),
                        it.contract().isPresent() ? "evm" : "solana",
                        it.contract().orElse(null),
                        it.signer().isPresent(),
                        it.trustedIssuers()))
            .toList());
  }

  private Instant expiry(String text) {
    try {
      OffsetDateTime time = OffsetDateTime.parse(text.strip()).truncatedTo(ChronoUnit.SECONDS);
      if (time.toInstant().isAfter(clock.instant()) && time.getYear() < 9999) {
        return time.toInstant();
      }
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("write a time such as 2037-01-31T12:00:00Z", e);
    }
    throw new IllegalArgumentException("write a time in the future, before the year 9999");
  }

  private static AnchorSource oneOf(List<AnchorSource> chains, String name) {
    return chains.stream()
        .filter(it -> it.name().equalsIgnoreCase(name.strip()))
        .findAny()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "use one of " + chains.stream().map(AnchorSource::name).toList()));
  }

  private static RecordHash hash(Context request) {
    try {
      return new RecordHash(request.pathParam("hash"));
    } catch (IllegalArgumentException e) {
      throw Query.invalid("hash", Outage.describe(e));
    }
  }
}

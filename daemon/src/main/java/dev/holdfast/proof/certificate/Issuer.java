package dev.holdfast.proof.certificate;

import dev.holdfast.chain.anchor.Anchor;
import dev.holdfast.chain.anchor.AnchorStore;
import dev.holdfast.chain.anchor.RecordHash;
import dev.holdfast.platform.http.HttpError;
import java.time.Clock;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;

/** Issues one certificate for each hash. */
public final class Issuer {
  private final Jdbi jdbi;
  private final CertificateSettings settings;
  private final Certificates certificates;
  private final AnchorStore anchors;
  private final Runnable issued;
  private final Clock clock;

  public Issuer(Jdbi jdbi, CertificateSettings settings, Runnable issued, Clock clock) {
    this.jdbi = jdbi;
    this.settings = settings;
    this.certificates = new Certificates(jdbi, settings, clock);
    this.anchors = new AnchorStore(jdbi);
    this.issued = issued;
    this.clock = clock;
  }

  Issuance issue(CertificateFacts facts, String requester) {
    if (status(facts.hash()).isEmpty()) {
      SigningKey key =
          settings
              .signingKey()
              .orElseGet(
                  () -> SigningKey.stored(jdbi, settings.stationery().issuer(), clock.instant()));
      certificates.add(
          facts,
          new CertificatePdf(settings.stationery(), settings.publicUrl()).render(facts, key),
          requester);
      issued.run();
    }
    return status(facts.hash()).orElseThrow(HttpError::unavailable);
  }

  /**
   * A certificate that a trusted issuer anchored by other means is the hash's one certificate too.
   */
  Optional<Issuance> status(RecordHash hash) {
    Optional<Certificates.Entry> own = certificates.find(hash);
    String url = "/v1/certificates/" + hash + "/status";
    return anchors.about(hash).stream()
        .filter(it -> it.kind() == Anchor.Kind.CERTIFIED && settings.trusts(it))
        .filter(it -> own.isEmpty() || own.get().facts().chain().equals(it.place().chain()))
        .findFirst()
        .map(
            it ->
                new Issuance(
                    hash.hex(),
                    it.detail(),
                    it.place().chain(),
                    "anchored",
                    null,
                    url,
                    it.cid() != null ? it.cid() : own.map(Certificates.Entry::cid).orElse(null),
                    it.place().transaction(),
                    settings.explorerLink(it)))
        .or(
            () ->
                own.map(
                    it ->
                        new Issuance(
                            hash.hex(),
                            it.facts().type(),
                            it.facts().chain(),
                            it.pinned() ? "anchoring" : "pinning",
                            it.obstacle(),
                            url,
                            it.cid(),
                            null,
                            null)));
  }
}

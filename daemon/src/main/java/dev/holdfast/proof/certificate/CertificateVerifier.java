package dev.holdfast.proof.certificate;

import dev.holdfast.chain.anchor.Anchor;
import dev.holdfast.chain.anchor.AnchorSource;
import dev.holdfast.chain.anchor.AnchorStore;
import dev.holdfast.chain.anchor.RecordHash;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.proof.certificate.Verdict.Layer;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.storage.ipfs.Nodes;
import dev.holdfast.storage.ipfs.Refusal;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks the chains, then IPFS, then the database. The database only says in which transactions to
 * look, and can count against a certificate but never for it.
 */
public final class CertificateVerifier {
  private static final Logger LOG = LoggerFactory.getLogger(CertificateVerifier.class);
  private static final Duration PATIENCE = Duration.ofSeconds(3);
  private static final int MOST_TRANSACTIONS = 4;

  /** {@code anchor} is a trusted one that the chain has just shown. */
  private record Finding(Layer layer, Optional<Anchor> anchor) {}

  private record Document(Layer layer, Optional<CertificateFacts> facts) {}

  private final CertificateSettings settings;
  private final Certificates certificates;
  private final AnchorStore anchors;
  private final Nodes nodes;
  private final Clock clock;

  public CertificateVerifier(Jdbi jdbi, CertificateSettings settings, Nodes nodes, Clock clock) {
    this.settings = settings;
    this.certificates = new Certificates(jdbi, settings, clock);
    this.anchors = new AnchorStore(jdbi);
    this.nodes = nodes;
    this.clock = clock;
  }

  Verdict verify(RecordHash hash, Optional<AnchorSource> first) {
    List<Anchor> stored = anchors.about(hash);
    Optional<Certificates.Entry> own = certificates.find(hash);
    List<Finding> findings =
        Stream.concat(first.stream(), settings.chains().stream())
            .distinct()
            .map(chain -> ask(chain, hash, stored))
            .toList();
    Optional<Anchor> confirmed = findings.stream().flatMap(it -> it.anchor().stream()).findFirst();
    Optional<Anchor> anchor =
        confirmed.or(
            () ->
                stored.stream().filter(it -> isCertificate(it) && settings.trusts(it)).findFirst());
    Optional<Cid> cid = anchor.map(Anchor::cid).or(() -> own.map(Certificates.Entry::cid));
    Document pdf = readPdf(hash, cid);
    Optional<CertificateFacts> facts = pdf.facts().or(() -> own.map(Certificates.Entry::facts));
    Optional<Instant> expiry =
        Stream.of(anchor.map(Anchor::expiresAt), facts.map(CertificateFacts::expiresAt))
            .flatMap(Optional::stream)
            .min(Comparator.naturalOrder());

    boolean recorded = anchor.isPresent() || own.isPresent();
    var layers = new ArrayList<>(findings.stream().map(Finding::layer).toList());
    layers.add(pdf.layer());
    layers.add(
        recorded
            ? new Layer(
                "database",
                null,
                "found",
                "This service has a record of it, which alone proves nothing.")
            : new Layer(
                "database",
                null,
                "absent",
                "This service has no record of a trusted certificate."));
    String status = status(layers, confirmed.isPresent(), recorded, expiry);
    return new Verdict(
        status.equals("valid"),
        status,
        hash.hex(),
        anchor.map(Anchor::detail).or(() -> facts.map(CertificateFacts::type)).orElse(null),
        anchor
            .map(it -> it.place().time())
            .or(() -> facts.map(CertificateFacts::issuedAt))
            .orElse(null),
        anchor
            .map(it -> it.place().chain())
            .or(() -> facts.map(CertificateFacts::chain))
            .orElse(null),
        anchor.map(it -> it.place().transaction()).orElse(null),
        anchor.map(settings::explorerLink).orElse(null),
        anchor.map(Anchor::signer).orElse(null),
        cid.orElse(null),
        expiry.orElse(null),
        layers);
  }

  private String status(
      List<Layer> layers, boolean confirmed, boolean recorded, Optional<Instant> expiry) {
    List<String> results = layers.stream().map(Layer::result).toList();
    if (results.contains("revoked")) {
      return "revoked";
    }
    if (results.contains("mismatch")) {
      return "mismatch";
    }
    if (expiry.filter(time -> !time.isAfter(clock.instant())).isPresent()) {
      return "expired";
    }
    if (recorded) {
      return confirmed ? "valid" : "unconfirmed";
    }
    return results.contains("untrusted") ? "untrusted" : "unknown";
  }

  private Finding ask(AnchorSource chain, RecordHash hash, List<Anchor> stored) {
    List<Anchor> here =
        stored.stream().filter(it -> it.place().chain().equals(chain.name())).toList();
    List<Anchor> trusted =
        here.stream().filter(it -> isCertificate(it) && settings.trusts(it)).toList();
    // The contract decides who may revoke, and on Solana only a trusted issuer's memo is stored.
    Optional<Anchor> revocation =
        here.stream().filter(it -> it.kind() == Anchor.Kind.REVOKED).findFirst();
    if (revocation.isPresent() && (!trusted.isEmpty() || chain.contract().isEmpty())) {
      return finding(
          chain,
          "revoked",
          "Revoked in %s. %s"
              .formatted(revocation.get().place().transaction(), revocation.get().detail())
              .strip());
    }
    if (trusted.isEmpty()) {
      return here.stream().anyMatch(CertificateVerifier::isCertificate)
          ? finding(chain, "untrusted", "It was anchored, but not by a trusted issuer.")
          : finding(chain, "absent", "No anchor has been read from this chain.");
    }
    try {
      return chain.isRevoked(hash)
          ? finding(chain, "revoked", "The contract has it as revoked.")
          : confirm(chain, hash, trusted);
    } catch (Outage failure) {
      LOG.warn("{} could not confirm a certificate: {}", chain.name(), Outage.describe(failure));
      return finding(chain, "unavailable", "The chain is not answering. Try again shortly.");
    }
  }

  private Finding confirm(AnchorSource chain, RecordHash hash, List<Anchor> candidates) {
    return candidates.stream()
        .limit(MOST_TRANSACTIONS)
        .flatMap(candidate -> chain.read(candidate.place().transaction()).stream())
        .filter(
            it -> isCertificate(it) && settings.trusts(it) && hash.ids().contains(it.certificate()))
        .findFirst()
        .map(
            it ->
                new Finding(
                    new Layer("chain", chain.name(), "found", "Anchored by a trusted issuer."),
                    Optional.of(it)))
        .orElseGet(
            () ->
                finding(
                    chain, "absent", "The chain does not have the anchor that was read earlier."));
  }

  private Document readPdf(RecordHash hash, Optional<Cid> cid) {
    if (cid.isEmpty()) {
      return document("absent", "No PDF is known for this hash.");
    }
    Optional<CertificateFacts> facts;
    try {
      facts = nodes.use(node -> read(node, cid.get())).flatMap(CertificatePdf::read);
    } catch (Outage failure) {
      return document("unavailable", "The CID could not be read in time.");
    }
    if (facts.isEmpty()) {
      return document("absent", "The CID gives no PDF with certificate metadata just now.");
    }
    return facts.get().hash().equals(hash)
        ? new Document(new Layer("ipfs", null, "found", "The PDF is for this hash."), facts)
        : document("mismatch", "The PDF is for another hash.");
  }

  /** Content that nobody provides is not the node's fault, and must not move work off it. */
  private static Optional<byte[]> read(Kubo node, Cid cid) {
    try {
      return node.blocks().read(cid, CertificatePdf.LARGEST, PATIENCE);
    } catch (Refusal notFound) {
      return Optional.empty();
    }
  }

  private static boolean isCertificate(Anchor anchor) {
    return anchor.kind() == Anchor.Kind.CERTIFIED;
  }

  private static Finding finding(AnchorSource chain, String result, String detail) {
    return new Finding(new Layer("chain", chain.name(), result, detail), Optional.empty());
  }

  private static Document document(String result, String detail) {
    return new Document(new Layer("ipfs", null, result, detail), Optional.empty());
  }
}

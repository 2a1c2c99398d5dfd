package dev.holdfast.app.daemon;

import dev.holdfast.chain.anchor.AnchorFollower;
import dev.holdfast.chain.anchor.AnchorSource;
import dev.holdfast.chain.anchor.AnchorStore;
import dev.holdfast.platform.runtime.Loop;
import dev.holdfast.proof.certificate.CertificateRoutes;
import dev.holdfast.proof.certificate.CertificateSettings;
import dev.holdfast.proof.certificate.CertificateVerifier;
import dev.holdfast.proof.certificate.Certificates;
import dev.holdfast.proof.certificate.Grants;
import dev.holdfast.proof.certificate.Issuer;
import dev.holdfast.proof.certificate.Publisher;
import dev.holdfast.proof.ownership.MediaTypes;
import dev.holdfast.proof.ownership.OwnershipRoutes;
import java.time.Duration;
import java.util.ArrayList;

/** Certificates and ownership. */
final class CertificateWiring {
  private CertificateWiring() {}

  static void wire(Core core) {
    CertificateSettings settings = core.settings().certificates();

    core.routes()
        .add(
            new CertificateRoutes(
                core.jdbi(),
                settings,
                new Issuer(core.jdbi(), settings, startLoops(core, settings), core.clock()),
                new CertificateVerifier(core.jdbi(), settings, core.nodes(), core.clock()),
                core.authenticator(),
                core.clock()));
    core.routes().add(new OwnershipRoutes(core.jdbi(), core.authenticator()));
    core.leaderLoop(
        "media types", Duration.ofSeconds(2), new MediaTypes(core.jdbi(), core.nodes().all()));
  }

  /** Returns what to call when a certificate has been issued. */
  private static Runnable startLoops(Core core, CertificateSettings settings) {
    if (settings.chains().isEmpty()) {
      return () -> {};
    }
    var certificates = new Certificates(core.jdbi(), settings, core.clock());
    Loop grants =
        core.loop(
            "certificate grants",
            Duration.ofSeconds(30),
            new Grants(core.jdbi(), settings, core.clock()));
    var senders = new ArrayList<Loop>();
    for (AnchorSource chain : settings.chains()) {
      core.leaderLoop(
          "certificates on " + chain.name(),
          chain.pollInterval(),
          new AnchorFollower(chain, new AnchorStore(core.jdbi()), grants::wake));
      chain
          .sender(core.jdbi(), certificates.queue(chain.name()))
          .map(step -> core.senderLoop("anchoring on " + chain.name(), chain.pollInterval(), step))
          .ifPresent(senders::add);
    }
    Loop publisher =
        core.loop(
            "certificate PDFs",
            Duration.ofMillis(500),
            new Publisher(
                core.jdbi(),
                settings,
                core.nodes(),
                grants::wake,
                () -> senders.forEach(Loop::wake),
                core.clock()));
    return publisher::wake;
  }
}

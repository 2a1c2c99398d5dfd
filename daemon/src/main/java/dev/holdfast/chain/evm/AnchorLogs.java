package dev.holdfast.chain.evm;

import static dev.holdfast.chain.anchor.Anchor.Kind.CERTIFIED;
import static dev.holdfast.chain.anchor.Anchor.Kind.REGISTERED;
import static dev.holdfast.chain.anchor.Anchor.Kind.REVOKED;
import static dev.holdfast.chain.anchor.Anchor.Kind.TRANSFERRED;
import static dev.holdfast.chain.anchor.Anchor.Kind.VERSIONED;

import dev.holdfast.chain.anchor.Anchor;
import dev.holdfast.chain.anchor.RecordHash;
import dev.holdfast.contracts.CertificateRegistry;
import dev.holdfast.platform.cid.Cid;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.web3j.abi.EventEncoder;
import org.web3j.protocol.core.methods.response.Log;

/**
 * Turns a certificate contract's logs into anchors.
 *
 * @param callerOf gives a transaction's direct caller, for a contract that emits none
 */
record AnchorLogs(String chain, String contract, Function<String, String> callerOf) {
  private static final String STORED =
      EventEncoder.encode(CertificateRegistry.CERTIFICATESTORED_EVENT);
  private static final String ISSUED =
      EventEncoder.encode(CertificateRegistry.CERTIFICATEISSUED_EVENT);
  static final List<String> TOPICS =
      List.of(
          STORED,
          ISSUED,
          EventEncoder.encode(CertificateRegistry.CERTIFICATEREVOKED_EVENT),
          EventEncoder.encode(CertificateRegistry.CONTENTREGISTERED_EVENT),
          EventEncoder.encode(CertificateRegistry.CONTENTTRANSFERRED_EVENT),
          EventEncoder.encode(CertificateRegistry.VERSIONLINKED_EVENT));

  List<Anchor> anchors(List<EvmNode.Log> logs) {
    List<EvmNode.Log> ours =
        logs.stream()
            .filter(it -> contract.equalsIgnoreCase(it.address()))
            .filter(it -> !Objects.equals(it.removed(), true))
            .toList();
    Set<String> detailed =
        ours.stream()
            .filter(it -> is(it, ISSUED))
            .map(it -> EvmNode.hash(it.transactionHash()))
            .collect(Collectors.toSet());
    return ours.stream()
        .filter(it -> !is(it, STORED) || !detailed.contains(EvmNode.hash(it.transactionHash())))
        .flatMap(it -> certificate(it).or(() -> ownership(it)).stream())
        .toList();
  }

  private Optional<Anchor> certificate(EvmNode.Log entry) {
    Log log = log(entry);
    var issued = CertificateRegistry.getCertificateIssuedEventFromLog(log);
    if (issued != null) {
      Instant expiry = issued.expiresAt.signum() == 0 ? null : Anchor.time(issued.expiresAt);
      var place = place(entry, issued.timestamp);
      String issuer = EvmAddress.of(issued.issuer);
      Cid cid = Anchor.usableCid(issued.cid);
      return id(issued.hash)
          .map(id -> new Anchor(place, CERTIFIED, issuer, id, cid, issued.certType, expiry));
    }
    var stored = CertificateRegistry.getCertificateStoredEventFromLog(log);
    if (stored != null && RecordHash.isValid(stored.hash)) {
      var place = place(entry, stored.timestamp);
      String caller = callerOf.apply(place.transaction());
      return id(stored.hash)
          .map(id -> new Anchor(place, CERTIFIED, caller, id, null, stored.certType, null));
    }
    var revoked = CertificateRegistry.getCertificateRevokedEventFromLog(log);
    if (revoked != null) {
      var place = place(entry, revoked.timestamp);
      String by = EvmAddress.of(revoked.by);
      return id(revoked.hash)
          .map(id -> new Anchor(place, REVOKED, by, id, null, revoked.reason, null));
    }
    return Optional.empty();
  }

  private Optional<Anchor> ownership(EvmNode.Log entry) {
    Log log = log(entry);
    var first = CertificateRegistry.getContentRegisteredEventFromLog(log);
    if (first != null) {
      var place = place(entry, first.timestamp);
      return title(place, REGISTERED, first.owner, first.cid, EvmAddress.of(first.owner));
    }
    var moved = CertificateRegistry.getContentTransferredEventFromLog(log);
    if (moved != null) {
      var place = place(entry, moved.timestamp);
      return title(place, TRANSFERRED, moved.from, moved.cid, EvmAddress.of(moved.to));
    }
    var link = CertificateRegistry.getVersionLinkedEventFromLog(log);
    return link == null || canonical(link.previous).isEmpty()
        ? Optional.empty()
        : title(place(entry, link.timestamp), VERSIONED, link.owner, link.cid, link.previous);
  }

  private static Optional<Anchor> title(
      Anchor.Place place, Anchor.Kind kind, String signer, String cid, String detail) {
    return canonical(cid)
        .map(root -> new Anchor(place, kind, EvmAddress.of(signer), null, root, detail, null));
  }

  /** The contract compares text, so a second spelling must not give content a second owner. */
  private static Optional<Cid> canonical(String text) {
    return Optional.ofNullable(Anchor.usableCid(text)).filter(cid -> cid.toString().equals(text));
  }

  private static Optional<String> id(String hash) {
    return Optional.of(hash).filter(RecordHash::isValid).map(text -> new RecordHash(text).id());
  }

  private Anchor.Place place(EvmNode.Log entry, BigInteger time) {
    return new Anchor.Place(
        chain,
        EvmNode.number(entry.blockNumber()),
        Math.toIntExact(EvmNode.number(entry.logIndex())),
        EvmNode.hash(entry.transactionHash()),
        Anchor.time(time));
  }

  private static boolean is(EvmNode.Log entry, String topic) {
    List<String> topics = entry.topics();
    return topics != null && !topics.isEmpty() && topics.getFirst().equalsIgnoreCase(topic);
  }

  private static Log log(EvmNode.Log entry) {
    var log = new Log();
    log.setTopics(entry.topics());
    log.setData(entry.data());
    return log;
  }
}

package dev.holdfast.chain.evm;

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
      return id(issued.hash)
          .map(
              id ->
                  new Anchor(
                      place(entry, issued.timestamp),
                      Anchor.Kind.CERTIFIED,
                      EvmAddress.of(issued.issuer),
                      id,
                      Anchor.usableCid(issued.cid),
                      issued.certType,
                      expiry));
    }
    var stored = CertificateRegistry.getCertificateStoredEventFromLog(log);
    if (stored != null) {
      return id(stored.hash)
          .map(
              id ->
                  new Anchor(
                      place(entry, stored.timestamp),
                      Anchor.Kind.CERTIFIED,
                      callerOf.apply(EvmNode.hash(entry.transactionHash())),
                      id,
                      null,
                      stored.certType,
                      null));
    }
    var revoked = CertificateRegistry.getCertificateRevokedEventFromLog(log);
    return revoked == null
        ? Optional.empty()
        : id(revoked.hash)
            .map(
                id ->
                    new Anchor(
                        place(entry, revoked.timestamp),
                        Anchor.Kind.REVOKED,
                        EvmAddress.of(revoked.by),
                        id,
                        null,
                        revoked.reason,
                        null));
  }

  private Optional<Anchor> ownership(EvmNode.Log entry) {
    Log log = log(entry);
    var first = CertificateRegistry.getContentRegisteredEventFromLog(log);
    if (first != null) {
      return title(
          place(entry, first.timestamp),
          Anchor.Kind.REGISTERED,
          first.owner,
          first.cid,
          EvmAddress.of(first.owner));
    }
    var moved = CertificateRegistry.getContentTransferredEventFromLog(log);
    if (moved != null) {
      return title(
          place(entry, moved.timestamp),
          Anchor.Kind.TRANSFERRED,
          moved.from,
          moved.cid,
          EvmAddress.of(moved.to));
    }
    var link = CertificateRegistry.getVersionLinkedEventFromLog(log);
    return link == null || canonical(link.previous).isEmpty()
        ? Optional.empty()
        : title(
            place(entry, link.timestamp),
            Anchor.Kind.VERSIONED,
            link.owner,
            link.cid,
            link.previous);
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

package dev.holdfast.chain.solana;

import dev.holdfast.chain.anchor.Anchor;
import dev.holdfast.chain.anchor.AnchorQueue;
import dev.holdfast.platform.cid.Cid;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The memo {@code PREFIX:id:cid:unixSeconds:type}, and two of our own for what it has no room for:
 * {@code PREFIX-EXPIRES:id:unixSeconds} in the same transaction, and {@code
 * PREFIX-REVOKED:id:reason}.
 */
final class CertificateMemos {
  private static final String ID = "([1-9A-HJ-NP-Za-km-z]{16,22})";

  private final String prefix;
  private final Pattern certified;
  private final Pattern expires;
  private final Pattern revoked;

  CertificateMemos(String prefix) {
    this.prefix = prefix;
    String start = "(?s)" + Pattern.quote(prefix);
    certified = Pattern.compile(start + ":" + ID + ":((?:ipfs://)?[^:]*):\\d{1,20}:(.*)");
    expires = Pattern.compile(start + "-EXPIRES:" + ID + ":(\\d{1,20})");
    revoked = Pattern.compile(start + "-REVOKED:" + ID + ":(.*)");
  }

  List<String> write(AnchorQueue.Request request) {
    String id = request.hash().id();
    String memo =
        String.join(
            ":",
            prefix,
            id,
            request.cid().toString(),
            Long.toString(request.issuedAt().getEpochSecond()),
            request.type());
    Instant expiry = request.expiresAt();
    return expiry == null
        ? List.of(memo)
        : List.of(memo, prefix + "-EXPIRES:" + id + ":" + expiry.getEpochSecond());
  }

  /** Nothing unless the issuer signed: anyone can name an account in a transaction. */
  List<Anchor> read(
      String chain, LandedTransaction transaction, String issuer, Supplier<Instant> time) {
    if (transaction.failed() || !transaction.signers().contains(issuer)) {
      return List.of();
    }
    var anchors = new ArrayList<Anchor>();
    for (String memo : transaction.memos()) {
      Matcher issue = certified.matcher(memo);
      Matcher revocation = revoked.matcher(memo);
      boolean issues = issue.matches();
      if (issues || revocation.matches()) {
        var place =
            new Anchor.Place(
                chain, transaction.slot(), anchors.size(), transaction.signature(), time.get());
        if (issues) {
          String id = issue.group(1);
          Cid cid = Anchor.usableCid(issue.group(2));
          Instant expiry = expiry(transaction, id).orElse(null);
          anchors.add(
              new Anchor(place, Anchor.Kind.CERTIFIED, issuer, id, cid, issue.group(3), expiry));
        } else {
          String id = revocation.group(1);
          anchors.add(
              new Anchor(place, Anchor.Kind.REVOKED, issuer, id, null, revocation.group(2), null));
        }
      }
    }
    return anchors;
  }

  private Optional<Instant> expiry(LandedTransaction transaction, String id) {
    return transaction.memos().stream()
        .map(expires::matcher)
        .filter(it -> it.matches() && it.group(1).equals(id))
        .map(it -> Anchor.time(new BigInteger(it.group(2))))
        .min(Comparator.naturalOrder());
  }
}

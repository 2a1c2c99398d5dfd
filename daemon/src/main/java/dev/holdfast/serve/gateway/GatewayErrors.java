package dev.holdfast.serve.gateway;

import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.HttpError;
import java.time.Instant;
import java.util.Optional;

/** Why content is not served, in the words that its reader gets. */
final class GatewayErrors {
  private GatewayErrors() {}

  static HttpError notPinned() {
    return new HttpError(
        404, "NOT_PINNED", "This gateway serves only content that is paid for and pinned.");
  }

  static HttpError notPinnedYet() {
    return new HttpError(
        404,
        "NOT_PINNED_YET",
        "A payment has been seen and the content is not pinned yet. Try again shortly.");
  }

  /** Call it in place of answering 404. */
  static void throwIfOnlyCached(ContentRequest asked) {
    if (asked.headers().contains("Cache-Control", "only-if-cached")) {
      throw new HttpError(412, "NOT_CACHED", "This gateway does not hold that, and never fetches.");
    }
  }

  static HttpError expired(Cid root, Instant ended) {
    return new HttpError(
        402,
        "EXPIRED",
        "The paid period ended at %s. Anyone can renew it by paying for the CID again: holdfast pin %s --days 30"
            .formatted(ended, root));
  }

  static HttpError blocked(String why) {
    Reason reason = Reason.blocked(why);
    return new HttpError(410, reason.code(), reason.text());
  }

  static void throwIfBlocked(Optional<String> why) {
    if (why.isPresent()) {
      throw blocked(why.get());
    }
  }

  static HttpError busy() {
    return new HttpError(503, "BUSY", "The gateway is at its limit. Try again in a few seconds.");
  }

  static HttpError noNode() {
    return new HttpError(
        503,
        "UNAVAILABLE",
        "The content is paid for, but no IPFS node can serve it right now. Try again shortly, or ask for ?format=car or ?format=raw, which come from the archive meanwhile.");
  }
}

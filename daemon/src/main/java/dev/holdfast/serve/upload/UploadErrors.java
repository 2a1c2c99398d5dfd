package dev.holdfast.serve.upload;

import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.text.Units;

/** Answers that several kinds of upload share. */
final class UploadErrors {
  private UploadErrors() {}

  static HttpError tooLarge(long limit) {
    return overLimit(Units.bytes(limit));
  }

  static HttpError overLimit(String limit) {
    return new HttpError(
        413,
        "TOO_LARGE",
        "The upload is over the limit of %s. Split it, or put it on an IPFS node and pay for its CID."
            .formatted(limit));
  }

  static HttpError tooDeep(String limit) {
    return new HttpError(
        413, "TOO_LARGE", "The upload is deeper than the limit of " + limit + ". Make it flatter.");
  }

  static HttpError noRoom() {
    return new HttpError(
        507,
        "STAGING_FULL",
        "The service has no room for more unpaid uploads. Try again later, or put the content on an IPFS node and pay for its CID.");
  }

  static HttpError invalid(String details) {
    return new HttpError(400, "INVALID_UPLOAD", details);
  }
}

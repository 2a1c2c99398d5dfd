package dev.holdfast.serve.webhook;

import java.util.Base64;
import okio.ByteString;

/** A key that is shared with one endpoint. */
final class SigningSecret {

  private static final String FIX =
      "write whsec_ and 24 to 64 bytes in base64, as from `echo whsec_$(openssl rand -base64 32)`";

  private final ByteString key;

  private SigningSecret(byte[] key) {
    this.key = ByteString.of(key);
  }

  static SigningSecret parse(String text) {
    byte[] key;
    try {
      key = Base64.getDecoder().decode(text.replaceFirst("^whsec_", ""));
    } catch (IllegalArgumentException _) {
      // Its message quotes a character of the secret.
      throw new IllegalArgumentException(FIX);
    }
    if (key.length < 24 || key.length > 64) {
      throw new IllegalArgumentException(FIX);
    }
    return new SigningSecret(key);
  }

  /** One entry of the {@code webhook-signature} header. */
  String sign(String id, long timestamp, String body) {
    return "v1,"
        + ByteString.encodeUtf8(id + "." + timestamp + "." + body).hmacSha256(key).base64();
  }
}

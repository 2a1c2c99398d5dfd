package dev.holdfast.serve.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A key that is shared with one endpoint. */
final class SigningSecret {
  private static final String HMAC = "HmacSHA256";
  private static final String FIX =
      "write whsec_ and 24 to 64 bytes in base64, as from `echo whsec_$(openssl rand -base64 32)`";

  private final SecretKeySpec key;

  private SigningSecret(byte[] key) {
    this.key = new SecretKeySpec(key, HMAC);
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
    try {
      Mac mac = Mac.getInstance(HMAC);
      mac.init(key);
      byte[] signature = mac.doFinal((id + "." + timestamp + "." + body).getBytes(UTF_8));
      return "v1," + Base64.getEncoder().encodeToString(signature);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java runtime has no " + HMAC, e);
    }
  }
}

package dev.holdfast.chain.anchor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.holdfast.platform.cid.Hashes;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The SHA-256 of a record, as 64 lower-case hex digits. */
public record RecordHash(@JsonValue String hex) {
  private static final String BASE58 = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";

  /** Takes any case, with or without 0x. Throws {@link IllegalArgumentException} with the fix. */
  public RecordHash {
    if (!isValid(hex)) {
      throw new IllegalArgumentException("write a SHA-256 as 64 hex digits, with or without 0x");
    }
    hex = hex.strip().toLowerCase(Locale.ROOT).replaceFirst("^0x", "");
  }

  public static boolean isValid(String text) {
    return text.strip().matches("(0[xX])?\\p{XDigit}{64}");
  }

  /** What stands for the hash in a memo. */
  public String id() {
    return idOf(hex);
  }

  /** The id is made from text, so other software may have made it from another spelling. */
  public List<String> ids() {
    String upper = hex.toUpperCase(Locale.ROOT);
    return Stream.of(hex, "0x" + hex, upper, "0x" + upper).map(RecordHash::idOf).toList();
  }

  private static String idOf(String text) {
    byte[] start = Arrays.copyOf(Hashes.sha256().digest(text.getBytes(UTF_8)), 16);
    var digits = new StringBuilder();
    var base = BigInteger.valueOf(58);
    for (var rest = new BigInteger(1, start); rest.signum() > 0; rest = rest.divide(base)) {
      digits.append(BASE58.charAt(rest.mod(base).intValue()));
    }
    for (int i = 0; i < start.length && start[i] == 0; i++) {
      digits.append('1');
    }
    return digits.reverse().toString();
  }

  @Override
  public String toString() {
    return hex;
  }
}

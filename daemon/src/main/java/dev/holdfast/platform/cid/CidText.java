package dev.holdfast.platform.cid;

import java.math.BigInteger;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The textual forms of a CID: links around it, and the multibase that it is written in. */
final class CidText {
  private static final int LONGEST = 4096;

  static final String BITCOIN = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
  private static final String FLICKR = "123456789abcdefghijkmnopqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ";
  private static final Pattern SPACES =
      Pattern.compile("^[\\s\\p{Z}\\ufeff\\u200b]+|[\\s\\p{Z}\\ufeff\\u200b]+$");

  /** A subdomain gateway comes first: there, a path that starts with /ipfs/ is inside the root. */
  private static final Pattern LINK =
      Pattern.compile(
          "(?is)(?:https?://(?<host>[a-z0-9]{8,})\\.ipfs\\.[^/?#]+"
              + "|(?:ipfs://(?:ipfs/)?|(?:dweb:)?/?ipfs/|https?://[^?#]*?/ipfs/)(?<path>[^/?#]*))"
              + "(?:[/?#].*)?");

  private CidText() {}

  /** What the text may mean, best guess first: base64 may hold a slash, which else ends a CID. */
  static List<String> candidates(String text) {
    if (text.length() > LONGEST) {
      throw new InvalidCidException("it is longer than " + LONGEST + " characters");
    }
    if (text.chars().allMatch(c -> c < 128 && Character.isLetterOrDigit(c))) {
      return List.of(text);
    }
    String bare = SPACES.matcher(text).replaceAll("");
    Matcher link = LINK.matcher(bare);
    if (link.matches()) {
      String host = link.group("host");
      return List.of(host == null ? link.group("path") : host.toLowerCase(Locale.ROOT));
    }
    if (bare.matches("(?is)(ipns://|(https?://[^/]*)?/ipns/).*")) {
      throw new InvalidCidException("an IPNS name can change; give the CID that it points to");
    }
    String root = bare.split("[/?#]", -1)[0];
    return root.equals(bare) ? List.of(root) : List.of(root, bare);
  }

  static byte[] decode(String text) {
    if (text.isEmpty()) {
      throw new InvalidCidException("it is empty");
    }
    try {
      if (text.chars().allMatch(c -> c > ' ' && c < 0x7f)) {
        return decodeAscii(text);
      }
    } catch (IllegalArgumentException malformed) {
      // The decoders' own messages quote the input.
    }
    throw new InvalidCidException(
        "it is not a CID; one starts with Qm or baf, as `ipfs add` prints it");
  }

  private static byte[] decodeAscii(String text) {
    if (text.length() == 46 && text.startsWith("Qm")) {
      return number(text, BITCOIN);
    }
    String digits = text.substring(1);
    return switch (text.charAt(0)) {
      case 'b', 'B', 'c', 'C' -> Base32.USUAL.decode(digits);
      case 'v', 'V', 't', 'T' -> Base32.HEX.decode(digits);
      case 'f', 'F' -> HexFormat.of().parseHex(digits);
      case 'm', 'M' -> Base64.getDecoder().decode(digits);
      case 'u', 'U' -> Base64.getUrlDecoder().decode(digits);
      case 'z' -> number(digits, BITCOIN);
      case 'Z' -> number(digits, FLICKR);
      case 'k', 'K' ->
          number(digits.toLowerCase(Locale.ROOT), "0123456789abcdefghijklmnopqrstuvwxyz");
      case '9' -> number(digits, "0123456789");
      case '0' -> number(digits, "01");
      default -> throw new IllegalArgumentException("no such multibase");
    };
  }

  /** A CID's first byte is neither zero nor above 127, so it survives being read as a number. */
  private static byte[] number(String digits, String alphabet) {
    BigInteger base = BigInteger.valueOf(alphabet.length());
    BigInteger value = BigInteger.ZERO;
    for (int i = 0; i < digits.length(); i++) {
      int digit = alphabet.indexOf(digits.charAt(i));
      if (digit < 0) {
        throw new IllegalArgumentException("not a digit");
      }
      value = value.multiply(base).add(BigInteger.valueOf(digit));
    }
    return value.toByteArray();
  }

  static String encode(byte[] version1) {
    return "b" + Base32.USUAL.encode(version1);
  }
}

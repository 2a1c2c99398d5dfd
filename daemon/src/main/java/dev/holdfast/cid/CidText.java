package dev.holdfast.cid;

import com.apicatalog.multibase.Multibase;
import com.apicatalog.multibase.MultibaseDecoder;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The textual forms of a CID: links around it, and the multibase that it is written in. */
final class CidText {
  private static final int LONGEST = 4096;
  private static final MultibaseDecoder DECODER = MultibaseDecoder.getInstance();
  private static final String BITCOIN =
      "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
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
    } catch (RuntimeException malformed) {
      // The decoders report bad input by several exception types, and quote it.
    }
    throw new InvalidCidException(
        "it is not a CID; one starts with Qm or baf, as `ipfs add` prints it");
  }

  private static byte[] decodeAscii(String text) {
    if (text.length() == 46 && text.startsWith("Qm")) {
      return Multibase.BASE_58_BTC.decode("z" + text);
    }
    String digits = text.substring(1);
    return switch (text.charAt(0)) {
      case 'k', 'K' -> new BigInteger("+" + digits, 36).toByteArray();
      case 'Z' -> {
        var bitcoin = new StringBuilder("z");
        digits.chars().forEach(digit -> bitcoin.append(BITCOIN.charAt(FLICKR.indexOf(digit))));
        yield Multibase.BASE_58_BTC.decode(bitcoin.toString());
      }
      default -> DECODER.decode(text);
    };
  }

  static String encode(byte[] version1) {
    return Multibase.BASE_32.encode(version1);
  }
}

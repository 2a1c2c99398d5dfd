package dev.holdfast.serve.gateway;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.HttpError;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;
import okhttp3.HttpUrl;
import org.eclipse.jetty.util.URIUtil;
import org.jspecify.annotations.Nullable;

/**
 * A root and a path in it, taken apart so that the path cannot leave the root that is checked.
 *
 * @param spelling the root as it goes to the node
 * @param segments decoded, and none of them empty
 */
record IpfsPath(Cid root, String spelling, List<String> segments, boolean trailingSlash) {
  private static final int LONGEST_LABEL = 63;

  static IpfsPath of(Cid root, String... segments) {
    return new IpfsPath(root, root.toString(), List.of(segments), false);
  }

  /** Reads {@code CID[/path]}, percent-encoded. */
  static IpfsPath parse(String encoded) {
    if (encoded.indexOf('/') < 0 && encoded.indexOf('%') < 0) {
      return new IpfsPath(encoded, Cid.parseBare(encoded), List.of(), false);
    }
    String decoded = decode(encoded);
    List<String> parts = List.of(decoded.split("/", -1));
    List<String> segments = parts.stream().skip(1).filter(part -> !part.isEmpty()).toList();
    if (Stream.of("..", ".").anyMatch(segments::contains)) {
      throw new HttpError(400, "INVALID_PATH", "A path may not hold '.' or '..' as a segment.");
    }
    return new IpfsPath(
        parts.getFirst(), Cid.parseBare(parts.getFirst()), segments, decoded.endsWith("/"));
  }

  private IpfsPath(String given, Cid root, List<String> segments, boolean trailingSlash) {
    this(root, given.startsWith("Qm") ? given : root.toString(), segments, trailingSlash);
  }

  private static String decode(String path) {
    try {
      // Jetty would drop what follows a semicolon.
      return URIUtil.decodePath(path.replace(";", "%3B"));
    } catch (IllegalArgumentException e) {
      throw new HttpError(400, "INVALID_PATH", "The path is not valid percent-encoded UTF-8.");
    }
  }

  /** With no slash at either end. */
  String inside() {
    return String.join("/", segments);
  }

  /** The root as a subdomain. */
  String label() {
    String label = root.toString();
    if (label.length() > LONGEST_LABEL) {
      label = "k" + new BigInteger(1, root.toBytes()).toString(36);
    }
    if (label.length() > LONGEST_LABEL) {
      throw new HttpError(
          400,
          "CID_TOO_LONG",
          "CID incompatible with DNS label length limit of 63. Ask a path gateway for it.");
    }
    return label;
  }

  /**
   * The request target on a path gateway whose own path, which ends in a slash, is {@code base}.
   */
  String onPathGateway(String base, @Nullable String query) {
    String start = base + "ipfs/" + spelling;
    return segments.isEmpty() && !trailingSlash && query == null ? start : below(start, query);
  }

  /** The same where {@code base} is the root itself. */
  String below(String base, @Nullable String query) {
    HttpUrl.Builder url = ContentRequest.ANYWHERE.newBuilder().encodedPath(base);
    segments.forEach(url::addPathSegment);
    HttpUrl built = (trailingSlash ? url.addPathSegment("") : url).encodedQuery(query).build();
    return built.encodedPath() + (query == null ? "" : "?" + built.encodedQuery());
  }
}

package dev.holdfast.gateway;

import dev.holdfast.cid.Cid;
import dev.holdfast.http.HttpError;
import java.util.List;
import okhttp3.HttpUrl;
import org.eclipse.jetty.util.URIUtil;
import org.jspecify.annotations.Nullable;

/**
 * A request's {@code /ipfs/CID/path}, taken apart so that it cannot leave the root that is checked.
 *
 * @param spelling the root as it goes to the node
 * @param segments decoded; a trailing slash is a last, empty one
 */
record IpfsPath(Cid root, String spelling, List<String> segments) {
  static IpfsPath parse(String encodedPath) {
    List<String> parts = List.of(decode(encodedPath).split("/", -1));
    if (parts.size() < 3 || !parts.getFirst().isEmpty() || !parts.get(1).equals("ipfs")) {
      throw new HttpError(404, "NOT_FOUND", "This gateway serves paid content at /ipfs/{cid}.");
    }
    List<String> segments = parts.subList(3, parts.size());
    if (segments.contains("..") || segments.contains(".")) {
      throw new HttpError(400, "INVALID_PATH", "A path may not hold '.' or '..' as a segment.");
    }
    String given = parts.get(2);
    Cid root = Cid.parseBare(given);
    return new IpfsPath(root, given.startsWith("Qm") ? given : root.toString(), segments);
  }

  private static String decode(String path) {
    try {
      return URIUtil.decodePath(path.replace(";", "%3B"));
    } catch (IllegalArgumentException e) {
      throw new HttpError(400, "INVALID_PATH", "The path is not valid percent-encoded UTF-8.");
    }
  }

  HttpUrl on(HttpUrl gateway, @Nullable String encodedQuery) {
    HttpUrl.Builder url = gateway.newBuilder().addPathSegment("ipfs").addPathSegment(spelling);
    segments.forEach(url::addPathSegment);
    return url.encodedQuery(encodedQuery).build();
  }
}

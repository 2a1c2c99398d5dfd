package dev.holdfast.gateway;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.cid.Cid;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import okhttp3.Headers;

/**
 * What a node says that it is sending. The entity tag tells the form: the request might be read
 * otherwise by the node than by us, and a stored file can have any content type.
 *
 * @param cids one for the root and each path segment, or only the last, or none for a bare error
 */
record Rendering(Form form, List<Cid> cids) {
  private static final Pattern ETAG =
      Pattern.compile("(?:W/)?\"(?<index>.*_CID-)?(?<cid>[A-Za-z0-9]+)(?<suffix>\\.[^.\"]+)?.*");

  enum Form {
    BLOCK,
    CAR,
    TAR,
    /** A page that the node made up to list a directory or to show a DAG's node. */
    INDEX,
    FILE
  }

  static Rendering of(Headers headers) {
    Matcher etag = ETAG.matcher(requireNonNullElse(headers.get("Etag"), ""));
    boolean tagged = etag.matches();
    String roots = headers.get("X-Ipfs-Roots");
    Stream<String> cids =
        roots != null
            ? Stream.of(roots.split(","))
            : Stream.ofNullable(tagged ? etag.group("cid") : null);
    return new Rendering(tagged ? form(etag) : Form.FILE, cids.map(Cid::parseBare).toList());
  }

  private static Form form(Matcher etag) {
    return switch (requireNonNullElse(etag.group("suffix"), "")) {
      case ".raw" -> Form.BLOCK;
      case ".car" -> Form.CAR;
      case ".x-tar" -> Form.TAR;
      default -> etag.group("index") == null ? Form.FILE : Form.INDEX;
    };
  }
}

package dev.holdfast.serve.gateway;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.platform.cid.Cid;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.jspecify.annotations.Nullable;

/**
 * What a node says that it is sending. The entity tag tells the form: the request might be read
 * otherwise by the node than by us, and a stored file can have any content type.
 */
record Rendering(Form form, @Nullable String roots) {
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

  static Rendering of(HttpFields headers) {
    String tag = requireNonNullElse(headers.get(HttpHeader.ETAG), "");
    String roots = headers.get("X-Ipfs-Roots");
    if (roots != null && tag.indexOf('.') < 0 && tag.indexOf('_') < 0) {
      return new Rendering(Form.FILE, roots);
    }
    Matcher etag = ETAG.matcher(tag);
    boolean tagged = etag.matches();
    return new Rendering(
        tagged ? form(etag) : Form.FILE, roots == null && tagged ? etag.group("cid") : roots);
  }

  /** One for the root and each path segment, or only the last, or none for a bare error. */
  List<Cid> cids() {
    return roots == null ? List.of() : Stream.of(roots.split(",")).map(Cid::parseBare).toList();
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

package dev.holdfast.platform.http;

import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import java.util.Optional;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/**
 * The site that the caller asked for.
 *
 * @param authority in lower case, with the port if one was given
 * @param scheme known only from a trusted proxy
 */
public record Origin(String authority, Optional<String> scheme) {
  static Origin of(Request request, boolean viaTrustedProxy) {
    String direct = requireNonNullElse(request.getHttpURI().getAuthority(), "");
    if (!viaTrustedProxy) {
      return new Origin(direct.toLowerCase(Locale.ROOT), Optional.empty());
    }
    return new Origin(
        last(request.getHeaders().get("X-Forwarded-Host"))
            .filter(host -> host.matches("[a-z0-9._-]+(:\\d{1,5})?"))
            .orElse(direct.toLowerCase(Locale.ROOT)),
        last(request.getHeaders().get("X-Forwarded-Proto")).filter(it -> it.matches("https?")));
  }

  private static Optional<String> last(@Nullable String list) {
    return Optional.ofNullable(list)
        .map(all -> all.substring(all.lastIndexOf(',') + 1).strip().toLowerCase(Locale.ROOT));
  }

  /** Without the port, or a closing dot. */
  public String host() {
    int colon = authority.lastIndexOf(':');
    String host = colon < 0 || authority.endsWith("]") ? authority : authority.substring(0, colon);
    return host.endsWith(".") ? host.substring(0, host.length() - 1) : host;
  }
}

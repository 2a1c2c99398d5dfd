package dev.holdfast.serve.gateway;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Origin;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** Reads which content a request's host and path name, by path or by subdomain. */
final class Sites {
  private static final String PREFIX = "/ipfs/";
  private static final Pattern LINK = Pattern.compile("ipfs://([!-~]+)");

  private final List<String> hosts;
  private final List<String> suffixes;
  private final String scheme;

  Sites(GatewaySettings settings) {
    this.hosts = settings.subdomainHosts();
    this.suffixes = hosts.stream().map(host -> ".ipfs." + host).toList();
    this.scheme = settings.publicUrl().getScheme();
  }

  boolean claims(Request request, Origin origin) {
    String path = path(request);
    return path.startsWith(PREFIX) || path.startsWith("/ipns/") || label(origin) != null;
  }

  /** The host where it bears on the answer, else nothing. */
  String site(Origin origin) {
    return isolates(origin) || label(origin) != null ? origin.authority() : "";
  }

  private boolean isolates(Origin origin) {
    return !hosts.isEmpty() && hosts.contains(origin.host());
  }

  /** The part of the host that names content, if it is a content subdomain. */
  private @Nullable String label(Origin origin) {
    for (String suffix : suffixes) {
      String host = origin.host();
      if (host.endsWith(suffix)) {
        return host.substring(0, host.length() - suffix.length());
      }
    }
    return null;
  }

  /** Where the request belongs instead, if it does. */
  Optional<String> redirect(Request request, Origin origin) {
    if (label(origin) != null) {
      return Optional.empty();
    }
    HttpURI uri = request.getHttpURI();
    if (path(request).startsWith(PREFIX + "ipfs/")) {
      return Optional.of(uri.getPathQuery().substring(PREFIX.length() - 1));
    }
    if (path(request).equals(PREFIX)) {
      // What a browser asks of a registered handler for ipfs:// links.
      Matcher link =
          LINK.matcher(requireNonNullElse(ContentRequest.parameter(uri.getQuery(), "uri"), ""));
      return link.matches() ? Optional.of(PREFIX + link.group(1)) : Optional.empty();
    }
    if (!isolates(origin)) {
      return Optional.empty();
    }
    IpfsPath path = read(request, origin).path();

    return Optional.of(
        "%s://%s.ipfs.%s%s"
            .formatted(
                origin.scheme().orElse(scheme),
                path.label(),
                origin.authority(),
                path.below("/", uri.getQuery())));
  }

  ContentRequest read(Request request, Origin origin) {
    String label = label(origin);
    String path = path(request);
    if (label == null && !path.startsWith(PREFIX)) {
      throw new HttpError(
          404, "NOT_FOUND", "Names can change, so they cannot be paid for. Use /ipfs/{cid}.");
    }
    if (label != null && !(label.matches("[a-z0-9]+") && path.startsWith("/"))) {
      throw new HttpError(400, "INVALID_CID", "The host must be {cid}.ipfs.{gateway}.");
    }
    return new ContentRequest(
        request.getMethod(),
        IpfsPath.parse(label == null ? path.substring(PREFIX.length()) : label + path),
        request.getHttpURI().getQuery(),
        request.getHeaders(),
        label == null ? null : origin.authority().substring(label.length() + ".ipfs.".length()));
  }

  private static String path(Request request) {
    return requireNonNullElse(request.getHttpURI().getPath(), "");
  }
}

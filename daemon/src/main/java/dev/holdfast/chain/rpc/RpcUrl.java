package dev.holdfast.chain.rpc;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.platform.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import okhttp3.Credentials;
import okhttp3.HttpUrl;
import okhttp3.Request;

/** A provider's URL. Its user, path and query may hold a key, so only the host is ever shown. */
public final class RpcUrl {
  private final HttpUrl url;

  private RpcUrl(HttpUrl url) {
    this.url = url;
  }

  /** Takes {@code http(s)://} and {@code ws(s)://}. */
  public static RpcUrl parse(String text) {
    HttpUrl url = HttpUrl.parse(text.replaceFirst("(?i)^ws", "http"));
    if (url == null) {
      throw new IllegalArgumentException("write a URL such as https://rpc.example.org/KEY");
    }
    return new RpcUrl(url);
  }

  Request.Builder request() {
    var request = new Request.Builder().url(url);
    return url.username().isEmpty() && url.password().isEmpty()
        ? request
        : request.header("Authorization", Credentials.basic(url.username(), url.password()));
  }

  /** Takes the secret parts out of a message, since providers and libraries quote them. */
  String scrub(String message) {
    var parts = new ArrayList<>(url.pathSegments());
    parts.addAll(url.encodedPathSegments());
    parts.addAll(List.of(url.username(), url.password()));
    IntStream.range(0, url.querySize())
        .forEach(
            i ->
                parts.add(
                    requireNonNullElse(url.queryParameterValue(i), url.queryParameterName(i))));
    parts.add(
        url.host()
            .substring(0, url.host().length() - toString().replaceFirst(":\\d+$", "").length()));
    String clean = message.replaceAll("(?i)\\b(https?|wss?)://\\S+", "[url]");
    for (String part : parts) {
      clean = part.length() < 6 ? clean : clean.replace(part, "[secret]");
    }
    return Printable.of(clean, 400);
  }

  /** The port, and the host without subdomains: some providers put the key in one. */
  @Override
  public String toString() {
    String domain = url.host().replaceFirst("^.*\\.([^.]+\\.[a-z][^.]*)$", "$1");
    return url.port() == HttpUrl.defaultPort(url.scheme()) ? domain : domain + ":" + url.port();
  }
}

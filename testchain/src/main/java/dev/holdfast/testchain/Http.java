package dev.holdfast.testchain;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Proxy;
import java.time.Duration;
import okhttp3.Headers;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/**
 * A client for one origin that shows replies as they are: it follows no redirect and fails on no
 * status. Headers are given as name, value, name, value.
 */
public final class Http {
  static final OkHttpClient CLIENT =
      new OkHttpClient.Builder()
          .proxy(Proxy.NO_PROXY)
          .followRedirects(false)
          .readTimeout(Duration.ofMinutes(2))
          .writeTimeout(Duration.ofMinutes(2))
          .build();

  private final String url;

  public Http(String url) {
    this.url = url;
  }

  public String url() {
    return url;
  }

  public Reply get(String path, String... headers) {
    return send("GET", path, null, headers);
  }

  public Reply head(String path, String... headers) {
    return send("HEAD", path, null, headers);
  }

  /** Posts {@code value} as JSON. */
  public Reply post(String path, Object value, String... headers) {
    byte[] json = Json.MAPPER.writeValueAsBytes(value);
    return send("POST", path, RequestBody.create(json, MediaType.get("application/json")), headers);
  }

  public Reply send(String method, String path, @Nullable RequestBody body, String... headers) {
    try (var response = open(method, path, body, headers)) {
      byte[] bytes = response.body().bytes();
      var all = response.headers().newBuilder().addAll(response.trailers()).build();
      return new Reply(response.code(), all, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(method + " " + url + path + " failed: " + e, e);
    }
  }

  /** For a body that is too large to hold, or never ends. The caller closes the response. */
  public Response open(String method, String path, @Nullable RequestBody body, String... headers)
      throws IOException {
    var request = new Request.Builder().url(url + path).headers(Headers.of(headers));
    return CLIENT.newCall(request.method(method, body).build()).execute();
  }
}

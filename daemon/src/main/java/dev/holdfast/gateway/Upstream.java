package dev.holdfast.gateway;

import dev.holdfast.http.HttpError;
import dev.holdfast.ipfs.IpfsSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import okhttp3.ConnectionPool;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The nodes' own gateways. One that is down or lacks the blocks is passed over for the next. */
final class Upstream {
  private static final Logger LOG = LoggerFactory.getLogger(Upstream.class);
  private static final Pattern LACKS_BLOCK = Pattern.compile("not found locally|could not find");

  private final List<HttpUrl> gateways;
  private final AtomicInteger preferred = new AtomicInteger();
  private final OkHttpClient http =
      new OkHttpClient.Builder()
          .connectTimeout(Duration.ofSeconds(2))
          .readTimeout(Duration.ofSeconds(30))
          .connectionPool(new ConnectionPool(256, 30, TimeUnit.SECONDS))
          .followRedirects(false)
          .build();

  Upstream(IpfsSettings settings) {
    this.gateways =
        settings.nodes().stream().map(node -> HttpUrl.get(node.gateway().toString())).toList();
  }

  /** Paid content that no node can give is unavailable, never missing. */
  Response open(String method, IpfsPath path, @Nullable String query, Headers headers) {
    int first = preferred.get();
    for (int i = 0; i < gateways.size(); i++) {
      int index = (first + i) % gateways.size();
      Request request =
          new Request.Builder()
              .url(path.on(gateways.get(index), query))
              .method(method, null)
              .headers(headers)
              // Under a name, Kubo would look for DNSLink or redirect to a subdomain.
              .header("Host", "127.0.0.1")
              .header("Accept-Encoding", "identity")
              .build();
      try {
        Response response = http.newCall(request).execute();
        if (!lacksBlocks(response)) {
          preferred.set(index);
          return response;
        }
        response.close();
      } catch (IOException e) {
        LOG.debug("Node {} did not answer: {}", index, e.toString());
      }
    }
    throw HttpError.unavailable();
  }

  /** Only the error's text tells a missing block from a name that is not in the directory. */
  private boolean lacksBlocks(Response response) throws IOException {
    if (response.code() != 404 && response.code() < 500) {
      return false;
    }
    if (response.request().method().equals("HEAD")) {
      try (Response withText =
          http.newCall(response.request().newBuilder().get().build()).execute()) {
        return lacksBlocks(withText);
      }
    }
    return LACKS_BLOCK.matcher(response.peekBody(4096).string()).find();
  }
}

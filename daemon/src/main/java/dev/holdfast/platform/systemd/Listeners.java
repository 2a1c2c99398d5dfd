package dev.holdfast.platform.systemd;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.time.Duration;
import java.util.Optional;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/**
 * Asks this daemon's own listeners. The connections stay open, so a crowd that fills the listeners
 * does not make the daemon look dead.
 */
final class Listeners {
  /** What the daemon says of itself. */
  record Answer(boolean ready, String status) {}

  private final OkHttpClient http =
      new OkHttpClient.Builder().proxy(Proxy.NO_PROXY).callTimeout(Duration.ofSeconds(10)).build();
  private final Request readiness;
  private final Request gateway;

  Listeners(InetSocketAddress api, InetSocketAddress gateway) {
    this.readiness = to(api, "/v1/ready").build();
    this.gateway = to(gateway, "/ipfs/bafkqaaa").method("OPTIONS", null).build();
  }

  private static Request.Builder to(InetSocketAddress listener, String path) {
    InetAddress address = listener.getAddress();
    String host =
        address == null
            ? listener.getHostString()
            : (address.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address)
                .getHostAddress();
    return new Request.Builder()
        .url(
            new HttpUrl.Builder()
                .scheme("http")
                .host(host)
                .port(listener.getPort())
                .encodedPath(path)
                .build());
  }

  /** Empty unless both answer. "Not ready" is an answer: a restart mends no dependency. */
  Optional<Answer> ask() {
    try (Response api = http.newCall(readiness).execute();
        Response content = http.newCall(gateway).execute()) {
      String body = api.body().string();
      if (api.code() == 500 || content.code() == 500) {
        return Optional.empty();
      }
      return Optional.of(
          api.isSuccessful()
              ? new Answer(true, "Ready")
              : new Answer(
                  false,
                  JsonMapper.shared().readTree(body).at("/error/details").asString("Not ready")));
    } catch (IOException | JacksonException silent) {
      return Optional.empty();
    }
  }
}

package dev.holdfast.storage.ipfs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonAlias;
import dev.holdfast.platform.config.Secret;
import dev.holdfast.platform.runtime.Outage;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javax.net.SocketFactory;
import okhttp3.Call;
import okhttp3.ConnectionPool;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okio.BufferedSink;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** One HTTP API in the manner that Kubo and IPFS Cluster share: JSON lines, errors in a trailer. */
final class Endpoint {
  static final JsonMapper JSON =
      JsonMapper.builder()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .build();
  private static final OkHttpClient HTTP =
      new OkHttpClient.Builder()
          .connectTimeout(Duration.ofSeconds(5))
          .readTimeout(Duration.ofSeconds(60))
          .writeTimeout(Duration.ofSeconds(60))
          .connectionPool(new ConnectionPool(512, 30, TimeUnit.SECONDS))
          .followRedirects(false)
          .build();

  private record Problem(@JsonAlias("Message") @Nullable String message) {}

  private final String name;
  private final HttpUrl base;
  private final Optional<Secret> authorization;

  Endpoint(String kind, URI url, Optional<Secret> authorization) {
    this(kind, HttpUrl.get(url.toString()), authorization);
  }

  /** A Kubo's RPC, whose paths are then the names of its commands. */
  Endpoint(IpfsSettings.Node node) {
    this(
        "Kubo",
        HttpUrl.get(node.rpc().toString()).newBuilder().addPathSegments("api/v0").build(),
        node.authorization());
  }

  Endpoint(IpfsSettings.Cluster cluster) {
    this("IPFS Cluster", cluster.url(), cluster.authorization());
  }

  private Endpoint(String kind, HttpUrl base, Optional<Secret> authorization) {
    this.base = base;
    this.name = kind + " at " + base.host() + ":" + base.port();
    this.authorization = authorization;
  }

  /** Each item of a query is a name, "=" and a value, which is escaped here. */
  Reply get(String path, String... query) {
    return send(HTTP, "GET", path, null, query);
  }

  Reply post(String path, String... query) {
    return post(path, RequestBody.EMPTY, query);
  }

  Reply post(String path, RequestBody body, String... query) {
    return send(HTTP, "POST", path, body, query);
  }

  /** Over a socket of the caller's making, which is not pooled. */
  Reply post(SocketFactory sockets, String path, RequestBody body, String... query) {
    var unpooled = new ConnectionPool(0, 1, TimeUnit.SECONDS);
    var http = HTTP.newBuilder().socketFactory(sockets).connectionPool(unpooled).build();
    return send(http, "POST", path, body, query);
  }

  Reply delete(String path) {
    return send(HTTP, "DELETE", path, null);
  }

  private Reply send(
      OkHttpClient http, String method, String path, @Nullable RequestBody body, String... query) {
    HttpUrl.Builder url = base.newBuilder().addPathSegments(path);
    for (String item : query) {
      String[] pair = item.split("=", 2);
      url.addQueryParameter(pair[0], pair[1]);
    }
    var request = new Request.Builder().url(url.build()).method(method, body);
    authorization.ifPresent(secret -> request.header("Authorization", secret.reveal()));
    Call call = http.newCall(request.build());
    try {
      Response response = call.execute();
      if (!response.isSuccessful()) {
        try (response) {
          throw new Refusal(name, response.code(), message(response.peekBody(4096).string()));
        }
      }
      return new Reply(call, response);
    } catch (IOException e) {
      throw new Outage(name + " cannot be reached", e);
    }
  }

  /** A body that is written once, as it is sent. */
  static RequestBody streamed(MediaType type, Kubo.Source source) {
    return new RequestBody() {
      @Override
      public MediaType contentType() {
        return type;
      }

      @Override
      public boolean isOneShot() {
        return true;
      }

      @Override
      public void writeTo(BufferedSink sink) throws IOException {
        source.writeTo(sink.outputStream());
      }
    };
  }

  private static String message(String body) {
    try {
      return requireNonNullElse(JSON.readValue(body, Problem.class).message(), body);
    } catch (JacksonException e) {
      return body;
    }
  }

  @Override
  public String toString() {
    return name;
  }

  /**
   * Reading to its end throws {@link Refusal} if the server failed on the way, and closing it early
   * cancels the work. It throws {@link Outage}, never {@link IOException}.
   */
  final class Reply extends InputStream {
    private final Call call;
    private final Response response;
    private final InputStream in;
    private boolean ended;

    private Reply(Call call, Response response) {
      this.call = call;
      this.response = response;
      this.in = response.body().byteStream();
    }

    /** Reads JSON objects until the stream ends or {@code reader} returns false; then closes it. */
    <T> void takeWhile(Class<T> type, Predicate<T> reader) {
      try (var lines = new BufferedReader(new InputStreamReader(this, UTF_8))) {
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          if (!line.isBlank() && !reader.test(JSON.readValue(line, type))) {
            return;
          }
        }
      } catch (IOException | JacksonException e) {
        throw new Outage(name + " sent an unreadable reply", e);
      }
    }

    <T> void each(Class<T> type, Consumer<T> reader) {
      takeWhile(
          type,
          line -> {
            reader.accept(line);
            return true;
          });
    }

    <T> List<T> list(Class<T> type) {
      var all = new ArrayList<T>();
      each(type, all::add);
      return all;
    }

    <T> T one(Class<T> type) {
      return list(type).stream()
          .findFirst()
          .orElseThrow(() -> new Outage(name + " sent an empty reply"));
    }

    /** A body that is one JSON value, on however many lines. */
    <T> T document(Class<T> type) {
      try {
        return JSON.readValue(bytes(16 << 20), type);
      } catch (JacksonException e) {
        throw new Outage(name + " sent an unreadable reply", e);
      }
    }

    /** At most {@code limit} bytes of the body; then closes it. */
    byte[] bytes(int limit) {
      try (this) {
        return readNBytes(limit);
      } catch (IOException e) {
        throw new Outage(name + " broke off", e);
      }
    }

    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) {
      try {
        int count = in.read(buffer, offset, length);
        if (count < 0) {
          ended = true;
          // Cluster sends this trailer empty on success.
          String error = response.trailers().get("X-Stream-Error");
          if (error != null && !error.isBlank()) {
            throw new Refusal(name, 500, error);
          }
        }
        return count;
      } catch (IOException e) {
        throw new Outage(name + " broke off", e);
      }
    }

    @Override
    public void close() {
      if (!ended) {
        call.cancel();
      }
      response.close();
    }
  }
}

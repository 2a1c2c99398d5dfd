package dev.holdfast.proof.verify;

import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Json;
import dev.holdfast.platform.http.RetryAfter;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.platform.text.Printable;
import dev.holdfast.platform.text.Units;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/** One origin of the service. Its replies are bounded in size and in time, and never redirect. */
final class Remote {
  private static final int TRIES = 3;
  private static final int TRIES_WHEN_LIMITED = 12;
  private static final OkHttpClient HTTP =
      new OkHttpClient.Builder()
          .followRedirects(false)
          .callTimeout(Duration.ofSeconds(60))
          .readTimeout(Duration.ofSeconds(30))
          .build();

  /** The service answered, and not with what was asked for. */
  static final class Refused extends Outage {
    private final int status;

    Refused(int status, String message) {
      super(message);
      this.status = status;
    }

    boolean isBlocked() {
      return status == 410;
    }
  }

  private record Problem(HttpError.@Nullable Detail error) {}

  private final String role;
  private final HttpUrl base;

  Remote(String role, @Nullable String url) {
    HttpUrl parsed = url == null ? null : HttpUrl.parse(url.strip());
    if (parsed == null) {
      throw new IllegalArgumentException("the " + role + " has no http or https URL");
    }
    this.role = role;
    this.base = parsed;
  }

  <T> T json(Class<T> type, String path, Map<String, String> query, int largest) {
    try {
      T value = Json.MAPPER.readValue(get(path, query, largest), type);
      if (value != null) {
        return value;
      }
    } catch (JacksonException malformed) {
      // Reported below, as a literal null is.
    }
    throw new Refused(200, "the %s's answer to /%s is malformed".formatted(role, path));
  }

  /** Throws an {@link Outage} unless the answer is 200. Passing trouble is tried again first. */
  byte[] get(String path, Map<String, String> query, int largest) {
    HttpUrl.Builder url = base.newBuilder().addPathSegments(path);
    query.forEach(url::addQueryParameter);
    Request request = new Request.Builder().url(url.build()).build();
    for (int tries = 1; ; tries++) {
      long wait = 250L * tries;
      try (Response response = HTTP.newCall(request).execute()) {
        int status = response.code();
        byte[] body = response.body().byteStream().readNBytes(status == 200 ? largest + 1 : 4096);
        if (status == 200 && body.length <= largest) {
          return body;
        }
        if (status == 200) {
          throw new Refused(
              status,
              "the %s sent more than %s for /%s".formatted(role, Units.bytes(largest), path));
        }
        String message = "the %s answered %d for /%s%s".formatted(role, status, path, reason(body));
        if (status < 500 && status != 429) {
          throw new Refused(status, message);
        }
        if (tries >= (status == 429 ? TRIES_WHEN_LIMITED : TRIES)) {
          throw new Outage(message);
        }
        wait =
            RetryAfter.of(response)
                .map(after -> Math.clamp(after.toMillis(), 1_000L, 10_000L))
                .orElse(wait);
      } catch (IOException e) {
        if (tries >= TRIES) {
          throw new Outage(
              "the %s at %s:%d does not answer".formatted(role, base.host(), base.port()), e);
        }
      }
      Pause.of(Duration.ofMillis(wait));
    }
  }

  private static String reason(byte[] body) {
    try {
      return Optional.ofNullable(Json.MAPPER.readValue(body, Problem.class))
          .map(Problem::error)
          .map(HttpError.Detail::details)
          .map(details -> ": " + Printable.of(details, 300))
          .orElse("");
    } catch (JacksonException notOurs) {
      return "";
    }
  }
}

package dev.holdfast.chain.rpc;

import dev.holdfast.platform.http.RetryAfter;
import dev.holdfast.platform.runtime.Outage;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okio.BufferedSource;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One provider. Sorts every failure into a refusal, a rate limit, a time-out or an outage. */
public final class HttpRpc implements JsonRpc {
  private static final int LARGEST_REPLY = 32 << 20;
  private static final MediaType JSON_TYPE = MediaType.get("application/json");
  private static final OkHttpClient SHARED =
      new OkHttpClient.Builder().followRedirects(false).build();
  private static final JsonMapper JSON =
      JsonMapper.builder().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES).build();

  /** Codes are no guide: -32005, for one, means both "too many calls" and "too many logs". */
  private static final Pattern RATE_LIMIT =
      Pattern.compile(
          "(?i)rate.?limit|too many requests|request (rate|count|limit)|compute units|per second"
              + "|(quota|capacity|credits?) .*(exceeded|reached)|exceeded .*(quota|capacity)");

  private record Call(String jsonrpc, int id, String method, List<Object> params) {}

  /** Some providers refuse a large request with any status and no JSON. */
  private static final Pattern TOO_MUCH =
      Pattern.compile("(?i)\\branges?\\b|too (large|big|wide)|max(imum)? results");

  /** The error is an object by the standard, and plain text at some providers. */
  private record Reply<T>(@Nullable T result, @Nullable JsonNode error) {
    @Nullable Problem problem() {
      if (error == null || error.isNull()) {
        return null;
      }
      JsonNode code = error.path("code");
      JsonNode message = error.isString() ? error : error.path("message");
      return new Problem(
          code.isInt() ? code.intValue() : null, message.isString() ? message.asString() : null);
    }
  }

  private record Problem(@Nullable Integer code, @Nullable String message) {}

  private final RpcUrl url;
  private final String name;
  private final OkHttpClient http;

  public HttpRpc(RpcUrl url, Duration timeout) {
    this.url = url;
    this.name = "RPC provider " + url;
    this.http = SHARED.newBuilder().callTimeout(timeout).readTimeout(timeout).build();
  }

  @Override
  public <T> Optional<T> find(String method, Class<T> type, Object... params) {
    byte[] call = JSON.writeValueAsBytes(new Call("2.0", 1, method, List.of(params)));
    Request request = url.request().post(RequestBody.create(call, JSON_TYPE)).build();
    try (Response response = http.newCall(request).execute()) {
      BufferedSource body = response.body().source();
      if (body.request(LARGEST_REPLY + 1)) {
        throw new RpcError(name, method, 413, "the reply is larger than 32 MiB");
      }
      String start = body.peek().readUtf8(Math.min(body.getBuffer().size(), 2000));
      Reply<T> reply = read(body.getBuffer().inputStream(), type);
      if (response.isSuccessful() && reply != null && reply.problem() == null) {
        return Optional.ofNullable(reply.result());
      }
      throw failure(method, response, reply == null ? null : reply.problem(), start);
    } catch (InterruptedIOException e) {
      throw new RpcTimeout(name, method);
    } catch (IOException e) {
      // No cause is attached, because it may quote the URL.
      throw new Outage(name + " cannot be reached: " + url.scrub(Outage.describe(e)));
    }
  }

  private static <T> @Nullable Reply<T> read(InputStream body, Class<T> type) {
    try {
      return JSON.readValue(body, JSON.getTypeFactory().constructParametricType(Reply.class, type));
    } catch (JacksonException e) {
      return null;
    }
  }

  private Outage failure(String method, Response response, @Nullable Problem problem, String body) {
    int status = response.code();
    int code = problem == null || problem.code() == null ? status : problem.code();
    String words =
        url.scrub(problem == null || problem.message() == null ? body : problem.message());
    boolean unreadable = problem == null && response.isSuccessful();
    if (status == 429 || code == 429 || (!unreadable && RATE_LIMIT.matcher(words).find())) {
      return new RateLimited(name, RetryAfter.of(response).orElse(null));
    }
    if (status == 504 || status == 408) {
      return new RpcTimeout(name, method);
    }
    if (unreadable) {
      return new Outage(name + " sent an unreadable reply to " + method);
    }
    if (status == 503 && response.header("Retry-After") != null) {
      return new RateLimited(name, RetryAfter.of(response).orElse(null));
    }
    boolean refused = problem != null || status == 400 || status == 413;
    if ((refused && status != 401 && status != 403) || TOO_MUCH.matcher(words).find()) {
      return new RpcError(name, method, code, words);
    }
    return new Outage("%s answered %s with HTTP %d: %s".formatted(name, method, status, words));
  }

  @Override
  public String toString() {
    return name;
  }
}

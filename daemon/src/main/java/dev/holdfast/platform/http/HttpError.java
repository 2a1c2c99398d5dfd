package dev.holdfast.platform.http;

import static java.util.Objects.requireNonNull;

import dev.holdfast.platform.cid.InvalidCidException;
import dev.holdfast.platform.runtime.Outage;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An answer other than success: a status, a code for programs, and what a person can do. */
public final class HttpError extends RuntimeException {
  private static final Logger LOG = LoggerFactory.getLogger(HttpError.class);

  /** The body of every error. */
  public record Body(Detail error) {}

  public record Detail(String reason, String details) {}

  private final int status;
  private final String reason;
  private final long retryAfter;

  public HttpError(int status, String reason, String details) {
    this(status, reason, details, 5);
  }

  private HttpError(int status, String reason, String details, long retryAfter) {
    super(details, null, false, false);
    this.retryAfter = retryAfter;
    this.status = status;
    this.reason = reason;
  }

  /** The one place where failures become answers. Our own troubles are logged, not told. */
  public static HttpError of(Exception failure) {
    return switch (failure) {
      case HttpError error -> error;
      case InvalidCidException e ->
          new HttpError(400, "INVALID_CID", "That is not a usable CID: " + e.getMessage() + ".");
      case Exception e when e instanceof EofException || e.getCause() instanceof EofException ->
          new HttpError(400, "BODY_INCOMPLETE", "The request's body broke off or came too slowly.");
      case Outage _, JdbiException _ -> {
        LOG.warn("A request failed: {}", Outage.describe(failure));
        yield unavailable();
      }
      default -> {
        LOG.error("A request failed", failure);
        yield new HttpError(
            500, "INTERNAL", "Something went wrong on our side. The operator's log has the cause.");
      }
    };
  }

  public static HttpError unavailable() {
    return new HttpError(
        503, "UNAVAILABLE", "A part of the service is not answering. Try again in a few seconds.");
  }

  /** The same error, saying when a 429 or 503 is worth another try. */
  public HttpError retryAfter(long seconds) {
    return new HttpError(status, reason, requireNonNull(getMessage()), seconds);
  }

  public int status() {
    return status;
  }

  /** Headers that go with the body. No error may be cached: a payment can end it at any time. */
  public Map<String, String> headers() {
    var headers =
        new HashMap<>(
            Map.of(
                "Content-Type",
                "application/json",
                "Cache-Control",
                "no-store",
                "X-Content-Type-Options",
                "nosniff"));
    if (status == 503 || status == 429) {
      headers.put("Retry-After", Long.toString(retryAfter));
    }
    return headers;
  }

  /** Answers outside the routes, without blocking. */
  public void send(Response response, Callback done) {
    response.setStatus(status);
    headers().forEach(response.getHeaders()::put);
    response.write(true, ByteBuffer.wrap(body()), done);
  }

  public byte[] body() {
    return Json.MAPPER.writeValueAsBytes(
        new Body(new Detail(reason, requireNonNull(getMessage()))));
  }
}

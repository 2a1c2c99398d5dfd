package dev.holdfast.http;

import static java.util.Objects.requireNonNull;

import dev.holdfast.cid.InvalidCidException;
import dev.holdfast.runtime.Outage;
import java.util.HashMap;
import java.util.Map;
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

  public HttpError(int status, String reason, String details) {
    super(details, null, false, false);
    this.status = status;
    this.reason = reason;
  }

  /** The one place where failures become answers. Our own troubles are logged, not told. */
  public static HttpError of(Exception failure) {
    return switch (failure) {
      case HttpError error -> error;
      case InvalidCidException e ->
          new HttpError(400, "INVALID_CID", "That is not a usable CID: " + e.getMessage() + ".");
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
      headers.put("Retry-After", "5");
    }
    return headers;
  }

  public byte[] body() {
    return Json.MAPPER.writeValueAsBytes(
        new Body(new Detail(reason, requireNonNull(getMessage()))));
  }
}

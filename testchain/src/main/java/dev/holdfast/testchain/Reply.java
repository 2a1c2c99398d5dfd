package dev.holdfast.testchain;

import static java.nio.charset.StandardCharsets.UTF_8;

import okhttp3.Headers;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A whole HTTP reply, whatever its status. */
public final class Reply {
  private static final int SHOWN_BYTES = 2000;

  private final int status;
  private final Headers headers;
  private final byte[] body;

  Reply(int status, Headers headers, byte[] body) {
    this.status = status;
    this.headers = headers;
    this.body = body;
  }

  public int status() {
    return status;
  }

  /** A header or a trailer. */
  public @Nullable String header(String name) {
    return headers.get(name);
  }

  public byte[] body() {
    return body;
  }

  public String text() {
    return new String(body, UTF_8);
  }

  public JsonNode json() {
    return Json.MAPPER.readTree(body);
  }

  public <T> T as(Class<T> type) {
    return Json.MAPPER.readValue(body, type);
  }

  /** This reply, if it is a success. Kubo and Cluster report a late failure only in a trailer. */
  public Reply orFail() {
    String lateError = header("X-Stream-Error");
    if (lateError != null && !lateError.isEmpty()) {
      throw new IllegalStateException(lateError);
    }
    if (status / 100 != 2) {
      throw new IllegalStateException(toString());
    }
    return this;
  }

  @Override
  public String toString() {
    return "HTTP " + status + " " + new String(body, 0, Math.min(body.length, SHOWN_BYTES), UTF_8);
  }
}

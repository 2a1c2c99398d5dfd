package dev.holdfast.gateway;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.http.ContentHandler;
import dev.holdfast.http.HttpError;
import dev.holdfast.ipfs.IpfsSettings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import okhttp3.Headers;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Answers {@code GET} and {@code HEAD /ipfs/CID[/path]} for paid content. */
public final class GatewayHandler implements ContentHandler {
  private static final String PAID_UNTIL = "X-Holdfast-Paid-Until";
  private static final List<String> FORWARDED =
      List.of(
          "Accept",
          "Range",
          "If-Range",
          "If-None-Match",
          "If-Modified-Since",
          "Cache-Control",
          "Service-Worker");
  private static final Set<String> HOP_BY_HOP =
      Set.of("connection", "keep-alive", "transfer-encoding", "trailer", "date");
  private static final Pattern MAX_AGE = Pattern.compile("max-age=(\\d{1,18})");

  private final Access access;
  private final Upstream upstream;
  private final Clock clock;

  public GatewayHandler(Access access, IpfsSettings ipfs, Clock clock) {
    this.access = access;
    this.upstream = new Upstream(ipfs);
    this.clock = clock;
  }

  @Override
  public boolean claims(Request request) {
    return request.getHttpURI().getPath().startsWith("/ipfs/");
  }

  @Override
  public void serve(Request request, Response response, Callback done) {
    Thread.startVirtualThread(() -> answer(request, response, done));
  }

  private void answer(Request request, Response response, Callback done) {
    try {
      relay(request, response);
      done.succeeded();
    } catch (IOException | RuntimeException failure) {
      if (response.isCommitted()) {
        // Cuts the connection, so that what was sent does not look complete.
        done.failed(failure);
      } else {
        refuse(
            response,
            failure instanceof IOException ? HttpError.unavailable() : HttpError.of(failure),
            done);
      }
    }
  }

  private void relay(Request request, Response response) throws IOException {
    String method = request.getMethod();
    if (method.equals("OPTIONS")) {
      response
          .getHeaders()
          .put("Access-Control-Allow-Origin", "*")
          .put("Access-Control-Allow-Headers", "*");
      return;
    }
    if (!method.equals("GET") && !method.equals("HEAD")) {
      throw new HttpError(405, "METHOD_NOT_ALLOWED", "Use GET or HEAD.");
    }
    IpfsPath path = IpfsPath.parse(request.getHttpURI().getPath());
    Instant paidUntil = access.paidUntil(path.root());
    var forwarded = new Headers.Builder();
    FORWARDED.forEach(
        name ->
            request
                .getHeaders()
                .getValuesList(name)
                .forEach(value -> forwarded.addUnsafeNonAscii(name, value)));
    try (okhttp3.Response rendered =
        upstream.open(method, path, request.getHttpURI().getQuery(), forwarded.build())) {
      response.setStatus(rendered.code());
      copyHeaders(rendered.headers(), response.getHeaders(), paidUntil);
      OutputStream out = Content.Sink.asOutputStream(response);
      rendered.body().byteStream().transferTo(out);
      if (rendered.trailers().get("X-Stream-Error") != null) {
        throw new IOException("the node failed in mid-stream");
      }
      out.close();
    }
  }

  private void copyHeaders(Headers from, HttpFields.Mutable to, Instant paidUntil) {
    for (int i = 0; i < from.size(); i++) {
      if (!HOP_BY_HOP.contains(from.name(i).toLowerCase(Locale.ROOT))) {
        to.add(from.name(i), from.value(i));
      }
    }
    Matcher maxAge = MAX_AGE.matcher(requireNonNullElse(from.get("Cache-Control"), ""));
    long left = Math.max(0, Duration.between(clock.instant(), paidUntil).toSeconds());
    to.put(
        "Cache-Control",
        "public, max-age=" + (maxAge.find() ? Math.min(left, Long.parseLong(maxAge.group(1))) : 0));
    to.put(PAID_UNTIL, paidUntil.toString());
    to.add("Access-Control-Expose-Headers", PAID_UNTIL);
  }

  private static void refuse(Response response, HttpError error, Callback done) {
    response.reset();
    response.setStatus(error.status());
    error.headers().forEach(response.getHeaders()::put);
    response.getHeaders().put("Access-Control-Allow-Origin", "*");
    response.write(true, ByteBuffer.wrap(error.body()), done);
  }
}

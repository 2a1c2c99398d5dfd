package dev.holdfast.testchain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import okhttp3.ConnectionPool;
import okhttp3.Headers;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.RequestBody;
import okio.BufferedSink;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** One request on its way through a {@link FaultProxy}. An IOException closes the connection. */
final class Exchange {
  private static final Set<String> HOP_BY_HOP =
      Set.of("connection", "keep-alive", "transfer-encoding", "expect", "upgrade");

  /**
   * The proxy adds no retry and no time-out, and keeps no connection that a restart could spoil.
   */
  private static final OkHttpClient CLIENT =
      Http.CLIENT
          .newBuilder()
          .retryOnConnectionFailure(false)
          .connectionPool(new ConnectionPool(0, 1, SECONDS))
          .readTimeout(Duration.ZERO)
          .build();

  private final String upstream;
  private final FaultProxy.Call call;
  private final Request request;
  private final InputStream body;
  private final Response response;

  Exchange(
      String upstream, FaultProxy.Call call, Request request, InputStream body, Response response) {
    this.upstream = upstream;
    this.call = call;
    this.request = request;
    this.body = body;
    this.response = response;
  }

  FaultProxy.Call call() {
    return call;
  }

  void forward() throws IOException {
    relay(ask(), Long.MAX_VALUE);
  }

  void forwardWithBody(String replacement) throws IOException {
    byte[] bytes = replacement.getBytes(UTF_8);
    relay(ask(new ByteArrayInputStream(bytes), bytes.length), Long.MAX_VALUE);
  }

  void forwardAndCutAfter(long bytes) throws IOException {
    relay(ask(), bytes);
  }

  void forwardAndLoseReply() throws IOException {
    try (var reply = ask()) {
      reply.body().byteStream().transferTo(OutputStream.nullOutputStream());
    }
    throw new IOException("reply lost on purpose");
  }

  void forwardAndRewrite(UnaryOperator<byte[]> rewrite) throws IOException {
    try (var reply = ask()) {
      byte[] replacement = rewrite.apply(reply.body().bytes());
      begin(reply.code(), reply.headers());
      finish(replacement);
    }
  }

  void intercept(RpcInterceptor interceptor) throws IOException {
    var rpc = (ObjectNode) Json.MAPPER.readTree(call.body());
    var reply = Json.MAPPER.createObjectNode().put("jsonrpc", "2.0").set("id", rpc.get("id"));
    try {
      reply.set("result", interceptor.answer(rpc.withArrayProperty("params"), () -> resultOf(rpc)));
    } catch (RpcInterceptor.Refusal e) {
      reply.set("error", e.error());
    } catch (UncheckedIOException e) {
      throw new IOException(e);
    }
    answer(200, reply.toString(), "Content-Type", "application/json");
  }

  private JsonNode resultOf(JsonNode rpc) {
    byte[] bytes = Json.MAPPER.writeValueAsBytes(rpc);
    try (var reply = ask(new ByteArrayInputStream(bytes), bytes.length)) {
      JsonNode json = Json.MAPPER.readTree(reply.body().bytes());
      if (json.has("error")) {
        throw new RpcInterceptor.Refusal(json.path("error"));
      }
      return json.path("result");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void answer(int status, String text, String... headers) throws IOException {
    // A client that is still sending would see a broken connection instead of the status.
    body.transferTo(OutputStream.nullOutputStream());
    begin(status, Headers.of(headers));
    finish(text.getBytes(UTF_8));
  }

  private okhttp3.Response ask() throws IOException {
    boolean chunked = request.getHeaders().contains(HttpHeader.TRANSFER_ENCODING);
    return ask(body, chunked ? -1 : Math.max(0, request.getLength()));
  }

  /** {@code Host} passes unchanged, because S3 requests sign it. */
  private okhttp3.Response ask(InputStream content, long length) throws IOException {
    var headers = new Headers.Builder();
    request.getHeaders().stream()
        .filter(field -> !HOP_BY_HOP.contains(field.getLowerCaseName()))
        .forEach(field -> headers.addUnsafeNonAscii(field.getName(), field.getValue()));
    headers.set("Accept-Encoding", "identity");
    boolean bodiless = Set.of("GET", "HEAD").contains(call.method());
    var outgoing =
        new okhttp3.Request.Builder()
            .url(upstream + call.target())
            .headers(headers.build())
            .method(call.method(), bodiless ? null : new StreamedBody(content, length));
    return CLIENT.newCall(outgoing.build()).execute();
  }

  private void relay(okhttp3.Response reply, long limit) throws IOException {
    try (reply) {
      begin(reply.code(), reply.headers());
      var trailers = HttpFields.build();
      if (reply.header("Transfer-Encoding") != null) {
        response.setTrailersSupplier(() -> trailers);
      }
      InputStream from = reply.body().byteStream();
      OutputStream to = Content.Sink.asOutputStream(response);
      byte[] buffer = new byte[64 << 10];
      long left = limit;
      for (int count = from.read(buffer); count >= 0; count = from.read(buffer)) {
        to.write(buffer, 0, (int) Math.min(count, left));
        left -= count;
        if (left < 0) {
          throw new IOException("reply cut on purpose");
        }
      }
      reply.trailers().forEach(field -> trailers.add(field.getFirst(), field.getSecond()));
      to.close();
    }
  }

  private void begin(int status, Headers headers) {
    response.setStatus(status);
    for (var field : headers) {
      if (!HOP_BY_HOP.contains(field.getFirst().toLowerCase(Locale.ROOT))) {
        response.getHeaders().add(field.getFirst(), field.getSecond());
      }
    }
  }

  private void finish(byte[] content) throws IOException {
    response.getHeaders().put(HttpHeader.CONTENT_LENGTH, content.length);
    try (var to = Content.Sink.asOutputStream(response)) {
      to.write(content);
    }
  }

  private static final class StreamedBody extends RequestBody {
    private final InputStream content;
    private final long length;

    StreamedBody(InputStream content, long length) {
      this.content = content;
      this.length = length;
    }

    @Override
    public @Nullable MediaType contentType() {
      return null;
    }

    @Override
    public long contentLength() {
      return length;
    }

    @Override
    public boolean isOneShot() {
      return true;
    }

    @Override
    public void writeTo(BufferedSink sink) throws IOException {
      content.transferTo(sink.outputStream());
    }
  }
}

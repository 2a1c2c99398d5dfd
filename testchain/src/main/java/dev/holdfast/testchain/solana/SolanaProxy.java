package dev.holdfast.testchain.solana;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.holdfast.testchain.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;

/** Stands between a client and a node, and misbehaves in chosen methods as real providers do. */
public final class SolanaProxy implements AutoCloseable {
  private static final JsonMapper JSON = JsonMapper.shared();

  static {
    // The JDK's server writes head and body apart, which otherwise costs 40 ms a call.
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  /** Answers one call. It may edit {@code params} before it asks the node, or never ask. */
  public interface Fault {
    @Nullable JsonNode answer(ArrayNode params, Supplier<JsonNode> node);
  }

  /** Thrown by a fault to answer with a JSON-RPC error. */
  public static final class Refusal extends RuntimeException {
    private final int code;

    public Refusal(int code, String message) {
      super(message);
      this.code = code;
    }
  }

  private final SolanaClient node;
  private final HttpServer server;
  private final Map<String, Fault> faults = new ConcurrentHashMap<>();
  private final List<String> calls = new CopyOnWriteArrayList<>();

  public SolanaProxy(SolanaClient node) {
    this.node = node;
    try {
      server = HttpServer.create(new InetSocketAddress(Ports.HOST, 0), 0, "/", this::handle);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.setExecutor(Executors.newVirtualThreadPerTaskExecutor());
    server.start();
  }

  public String url() {
    return Ports.url(server.getAddress().getPort());
  }

  public void on(String method, Fault fault) {
    faults.put(method, fault);
  }

  public void heal() {
    faults.clear();
  }

  /** The methods called since this was last asked. */
  public List<String> takeCalls() {
    var taken = List.copyOf(calls);
    calls.clear();
    return taken;
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      var request = JSON.readTree(exchange.getRequestBody());
      String method = request.path("method").asString();
      var params =
          request.get("params") instanceof ArrayNode given ? given : JSON.createArrayNode();
      calls.add(method);
      var reply =
          new HashMap<String, @Nullable Object>(Map.of("jsonrpc", "2.0", "id", request.path("id")));
      try {
        var fault = faults.getOrDefault(method, (_, forward) -> forward.get());
        reply.put(
            "result",
            fault.answer(params, () -> node.call(method, params.valueStream().toArray())));
      } catch (Refusal e) {
        reply.put("error", Map.of("code", e.code, "message", String.valueOf(e.getMessage())));
      } catch (SolanaClient.ErrorReply e) {
        reply.put("error", e.error());
      }
      byte[] body = JSON.writeValueAsBytes(reply);
      exchange.getResponseHeaders().set("Content-Type", "application/json");
      exchange.sendResponseHeaders(200, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}

package dev.holdfast.testchain;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** Gives the result of one JSON-RPC call in a node's place. */
public interface RpcInterceptor {
  /** It may edit {@code params} before it asks the node, edit the node's result, or never ask. */
  @Nullable JsonNode answer(ArrayNode params, Supplier<JsonNode> node);

  /** A JSON-RPC error, thrown by an interceptor or by the node that it asked. */
  final class Refusal extends RuntimeException {
    private final JsonNode error;

    public Refusal(int code, String message) {
      this(Json.MAPPER.createObjectNode().put("code", code).put("message", message));
    }

    Refusal(JsonNode error) {
      super(error.toString());
      this.error = error;
    }

    JsonNode error() {
      return error;
    }
  }
}

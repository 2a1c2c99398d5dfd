package dev.holdfast.platform.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.platform.cid.InvalidCidException;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.Units;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Reads a request's JSON object, answering 400 with the field's name when one is bad. */
public final class JsonBody {
  private final JsonNode object;

  private JsonBody(JsonNode object) {
    this.object = object;
  }

  /** No body at all reads as an empty object. */
  public static JsonBody of(Context request, int mostBytes) throws IOException {
    byte[] bytes = request.bodyInputStream().readNBytes(mostBytes + 1);
    if (bytes.length > mostBytes) {
      throw new HttpError(413, "TOO_LARGE", "Send at most " + Units.bytes(mostBytes) + " here.");
    }
    JsonNode body = bytes.length == 0 ? Json.MAPPER.createObjectNode() : tree(bytes);
    if (!body.isObject()) {
      throw new HttpError(400, "INVALID_JSON", "Send one JSON object as the body.");
    }
    return new JsonBody(body);
  }

  /** Reads a JSON object of strings. Throws {@link IllegalArgumentException} with the fix. */
  public static Map<String, String> parsePairs(String json) {
    return pairs(tree(json.getBytes(UTF_8)));
  }

  /** The parser throws {@link IllegalArgumentException} with the fix. Null is none. */
  public <T> Optional<T> optional(String name, Function<String, T> parser) {
    return field(name, node -> parser.apply(text(node)));
  }

  public <T> T required(String name, Function<String, T> parser) {
    return optional(name, parser).orElseThrow(() -> Query.invalid(name, "it is missing"));
  }

  public Optional<Long> positiveNumber(String name) {
    return field(
        name,
        node -> {
          if (!node.isIntegralNumber() || !node.canConvertToLong() || node.asLong() < 1) {
            throw new IllegalArgumentException("write a whole number of at least 1");
          }
          return node.asLong();
        });
  }

  public <T> Optional<T> texts(String name, Function<List<String>, T> parser) {
    return field(
        name,
        node -> {
          if (!node.isArray()) {
            throw new IllegalArgumentException("write a list of strings");
          }
          return parser.apply(node.valueStream().map(JsonBody::text).toList());
        });
  }

  public Map<String, String> pairs(String name) {
    return field(name, node -> pairs(node)).orElse(Map.of());
  }

  private <T> Optional<T> field(String name, Function<JsonNode, T> reader) {
    try {
      return Optional.ofNullable(object.get(name)).filter(node -> !node.isNull()).map(reader);
    } catch (InvalidCidException e) {
      throw e;
    } catch (IllegalArgumentException e) {
      throw Query.invalid(name, Outage.describe(e));
    }
  }

  private static JsonNode tree(byte[] json) {
    try {
      return Json.MAPPER.readTree(json);
    } catch (JacksonException e) {
      return Json.MAPPER.missingNode();
    }
  }

  private static Map<String, String> pairs(JsonNode node) {
    if (!node.isObject()) {
      throw new IllegalArgumentException("write a JSON object whose values are strings");
    }
    var pairs = new LinkedHashMap<String, String>();
    node.forEachEntry((key, value) -> pairs.put(storable(key), text(value)));
    return pairs;
  }

  private static String text(JsonNode node) {
    if (!node.isString()) {
      throw new IllegalArgumentException("only strings are allowed here");
    }
    return storable(node.asString());
  }

  private static String storable(String text) {
    if (text.codePoints().anyMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE)) {
      throw new IllegalArgumentException("it holds a NUL or half of a surrogate pair");
    }
    return text;
  }
}

package dev.holdfast.released;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A build's OpenAPI file, which {@code OpenApiTest} holds to its routes and their answers. */
final class ApiDescription {
  record Operation(String method, String path, List<JsonNode> parameters, JsonNode details) {
    String name() {
      return method + " " + path;
    }
  }

  private final JsonNode spec;
  private final Set<String> lines = new TreeSet<>();

  ApiDescription(Build build) throws IOException {
    try (InputStream in = requireNonNull(build.loader().getResourceAsStream("openapi.yaml"))) {
      spec = Fixture.yaml(new String(in.readAllBytes(), UTF_8));
    }
  }

  List<Operation> operations() {
    var all = new ArrayList<Operation>();
    for (var path : spec.path("paths").properties()) {
      JsonNode item = resolve(path.getValue());
      for (String method : List.of("get", "head", "post", "put", "patch", "delete", "options")) {
        if (item.has(method)) {
          List<JsonNode> parameters =
              Stream.of(item, item.get(method))
                  .flatMap(it -> it.path("parameters").valueStream())
                  .map(this::resolve)
                  .toList();
          all.add(
              new Operation(
                  method.toUpperCase(Locale.ROOT), path.getKey(), parameters, item.get(method)));
        }
      }
    }
    return all;
  }

  /** Each operation, parameter, header and field, with every type and listed value it may have. */
  Set<String> surface() {
    for (Operation operation : operations()) {
      String name = operation.name();
      lines.add(name);
      for (JsonNode it : operation.parameters()) {
        schema(
            "%s %s %s".formatted(name, it.get("in").asString(), it.get("name").asString()),
            it.path("schema"));
      }
      message(name + " request", operation.details().path("requestBody"));
      operation
          .details()
          .path("responses")
          .forEachEntry(
              (status, response) -> {
                // Every operation has the one error, which is listed once.
                message(status.equals("default") ? "error" : name + " " + status, response);
              });
    }
    return lines;
  }

  private void message(String at, JsonNode reference) {
    JsonNode message = resolve(reference);
    message.path("headers").propertyNames().forEach(name -> lines.add(at + " header " + name));
    message
        .path("content")
        .forEachEntry((type, it) -> schema(at + " " + type + " ", it.path("schema")));
  }

  /** A named schema is listed once, under the name by which the client exports it. */
  private void schema(String at, JsonNode schema) {
    if (schema.has("$ref")) {
      String name = schema.get("$ref").asString().replaceAll(".*/", "");
      lines.add(at.strip() + " is " + name);
      if (lines.add("schema " + name)) {
        schema("schema " + name, resolve(schema));
      }
      return;
    }
    JsonNode types = schema.path("type");
    if (types.isMissingNode()) {
      lines.add(at.strip());
    }
    (types.isString() ? Stream.of(types) : types.valueStream())
        .forEach(type -> lines.add(at.strip() + " is " + type.asString()));
    Stream.concat(schema.path("enum").valueStream(), schema.optional("const").stream())
        .forEach(value -> lines.add(at.strip() + " may be " + value));
    Stream.of("oneOf", "anyOf", "allOf")
        .flatMap(key -> schema.path(key).valueStream())
        .forEach(choice -> schema(at, choice));
    schema.path("properties").forEachEntry((name, field) -> schema(at + "." + name, field));
    schema.optional("items").ifPresent(items -> schema(at + "[]", items));
    schema.optional("additionalProperties").ifPresent(values -> schema(at + ".*", values));
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? resolve(spec.at(node.get("$ref").asString().substring(1))) : node;
  }
}

package dev.holdfast.testchain;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** JSON as the stack reads it: a record names the fields that it wants, and the rest is ignored. */
public final class Json {
  public static final JsonMapper MAPPER =
      JsonMapper.builder()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .build();

  private Json() {}

  public static ObjectNode read(Path file) {
    return (ObjectNode) MAPPER.readTree(file);
  }

  /** Replaces the file in one step, so that no reader sees half of it. */
  public static void write(Path file, Object value) {
    Path partial = file.resolveSibling(file.getFileName() + ".partial");
    try {
      Files.writeString(
          partial, MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(value) + "\n");
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Lays {@code patch} over {@code target}. Objects merge, and any other value replaces. */
  static void merge(ObjectNode target, String patch) {
    merge(target, MAPPER.readTree(patch));
  }

  private static void merge(ObjectNode target, JsonNode patch) {
    patch.forEachEntry(
        (key, value) -> {
          if (value.isObject() && target.get(key) instanceof ObjectNode inner) {
            merge(inner, value);
          } else {
            target.set(key, value);
          }
        });
  }

  /** Kubo and Cluster send lists as one object to a line. */
  static List<JsonNode> lines(String text) {
    return text.lines().filter(line -> !line.isBlank()).map(MAPPER::readTree).toList();
  }
}

package dev.holdfast.operations;

import dev.holdfast.platform.cid.Hashes;
import dev.holdfast.testchain.Directories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.SequencedMap;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What one release stored, in {@code daemon/src/test/stored-data/VERSION}: {@code database.sql},
 * the folder {@code archive}, and this record as {@code expected.json}. Its keys were made for it
 * alone.
 *
 * @param bearer a token that was live, and {@code revoked} one that was not
 * @param answers what the API said, by path
 * @param files the SHA-256 of what the gateway served, by path
 * @param refusals the gateway's status for what it did not serve, by path
 * @param released a root of which only the archive's note is left
 */
record Fixture(
    String registry,
    String certificates,
    String operator,
    String treasury,
    String bearer,
    String revoked,
    SequencedMap<String, JsonNode> answers,
    SequencedMap<String, String> files,
    SequencedMap<String, Integer> refusals,
    String released,
    JsonNode receipt,
    JsonNode auditLog) {
  static final Path FOLDER = Directories.checkout().resolve("daemon/src/test/stored-data");

  /** Fields that depend on when, or on which nodes, the question is asked. */
  private static final Set<String> PASSING =
      Set.of("upToDate", "runsOutAt", "delegates", "last24h", "last7d", "last30d");

  static JsonNode lasting(JsonNode answer) {
    if (answer instanceof ObjectNode object) {
      object.remove(PASSING);
      object.removeIf(value -> value.isString() && value.asString().contains("127.0.0.1"));
      if (object.path("mediaType").isNull()) {
        object.remove("mediaType"); // It is found some time after pinning.
      }
    }
    answer.forEach(Fixture::lasting);
    return answer;
  }

  static String sha256(byte[] bytes) {
    return HexFormat.of().formatHex(Hashes.sha256().digest(bytes));
  }

  static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> paths = Files.walk(from)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        Path target = to.resolve(from.relativize(file));
        Files.createDirectories(target.getParent());
        Files.copy(file, target);
      }
    }
  }
}

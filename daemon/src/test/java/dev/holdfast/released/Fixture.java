package dev.holdfast.released;

import dev.holdfast.platform.cid.Hashes;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Json;
import dev.holdfast.testchain.S3Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.SequencedMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import tools.jackson.databind.JsonNode;

/**
 * What one release stored, in {@code daemon/src/test/stored-data/VERSION-COMMIT}: {@code
 * database.sql}, the objects of its {@code bucket}, its {@code config}, and this record as {@code
 * expected.json}. Its keys were made for it alone. The first has no config, and a folder {@code
 * archive} for a bucket.
 *
 * @param bearer a token that was live, and {@code revoked} one that was not
 * @param answers what the API said, by path
 * @param files the SHA-256 of what the gateway served, by path
 * @param refusals the gateway's status for what it did not serve, by path
 * @param released a root of which only the archive's note is left
 * @param commands what each command printed, by its words
 * @param events the whole stream
 * @param activity the answers that depend on the hour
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
    JsonNode auditLog,
    @Nullable SequencedMap<String, JsonNode> commands,
    @Nullable List<JsonNode> events,
    @Nullable SequencedMap<String, JsonNode> activity) {
  static final Path FOLDER = Directories.checkout().resolve("daemon/src/test/stored-data");
  static final String CONFIG = "config";
  static final String EXAMPLE = "holdfast.example.yaml";

  static Path folderOf(Build build) throws IOException {
    Matcher version =
        Pattern.compile("<version>(.*?)</version>")
            .matcher(Files.readString(build.checkout().resolve("pom.xml")));
    String commit = Build.output("git", "-C", build.checkout(), "rev-parse", "--short=7", "HEAD");
    return FOLDER.resolve(
        version.results().findFirst().orElseThrow().group(1) + "-" + commit.strip());
  }

  /** This file or folder of each release that has it, oldest first. */
  static List<Path> inEachRelease(String name) throws IOException {
    try (Stream<Path> releases = Files.list(FOLDER)) {
      return releases.sorted().map(it -> it.resolve(name)).filter(Files::exists).toList();
    }
  }

  /** Gives a daemon a release's config and keys, with the addresses of these parts in it. */
  static void configure(Daemon daemon, Path config, S3Server s3, String evmRpc, String solanaRpc)
      throws IOException {
    Path secrets = daemon.directory().resolve("secrets");
    copy(config.resolve("secrets"), secrets);
    Files.writeString(secrets.resolve("rpc-urls.txt"), evmRpc);
    Files.writeString(secrets.resolve("solana-rpc-urls.txt"), solanaRpc);
    yaml(Files.readString(config.resolve("holdfast.yaml"))).forEachEntry(daemon.config()::set);
    daemon.config().remove("ipfs").set("archives.storj.endpoint", s3.url());
  }

  static JsonNode yaml(String text) {
    return Json.MAPPER.valueToTree(new Load(LoadSettings.builder().build()).loadFromString(text));
  }

  static String sha256(byte[] bytes) {
    return HexFormat.of().formatHex(Hashes.sha256().digest(bytes));
  }

  static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      return paths.filter(Files::isRegularFile).toList();
    }
  }

  static void copy(Path from, Path to) throws IOException {
    for (Path file : files(from)) {
      write(to.resolve(from.relativize(file)), Files.readAllBytes(file));
    }
  }

  static void write(Path file, byte[] content) throws IOException {
    Files.createDirectories(file.getParent());
    Files.write(file, content);
  }
}

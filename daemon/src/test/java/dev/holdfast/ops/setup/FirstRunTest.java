package dev.holdfast.ops.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.app.daemon.Settings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FirstRunTest {
  private static final Clock CLOCK = Clock.systemUTC();

  @TempDir Path folder;
  private Path config;
  private Path secrets;
  private FirstRun.Written written;

  @BeforeEach
  void init() {
    config = folder.resolve("etc/holdfast.yaml");
    secrets = folder.resolve("etc/secrets");
    written = new FirstRun(config, CLOCK).write(null, "base", /* solana= */ true);
  }

  @Test
  void onlyTheOwnerCanReadTheKeys() throws IOException {
    assertThat(mode(config)).isEqualTo("rw-r-----");
    assertThat(mode(secrets)).isEqualTo("rwx------");
    assertThat(mode(config.resolveSibling("cluster.secret"))).isEqualTo("rw-------");
    try (var files = Files.list(secrets)) {
      assertThat(files)
          .hasSize(6)
          .allSatisfy(file -> assertThat(mode(file)).isEqualTo("rw-------"));
    }
  }

  @Test
  void eachBlankIsNamedUntilAllAreFilledAndTheKeysAreThoseThatWerePrinted() throws IOException {
    assertThatThrownBy(() -> load(Map.of())).hasMessageContaining("archives.storj.bucket: missing");
    edit("bucket:", "bucket: mine");
    assertThatThrownBy(() -> load(Map.of())).hasMessageContaining("storj-access.key is empty");
    fillIn();

    Settings settings = load(Map.of());

    assertThat(operator(settings)).isEqualTo(written.operator());
    assertThat(settings.chains().getLast().identity()).isEqualTo("solana:" + written.treasury());
    assertThat(settings.dataDir()).isEqualTo(folder.resolve("etc/data"));
  }

  @Test
  void theCommentedLinesAreValidToo() throws IOException {
    fillIn();
    Files.writeString(secrets.resolve("database.password"), "password");
    Files.writeString(config, Files.readString(config).replaceAll("(?m)^( *)#(  |[a-z])", "$1$2"));

    assertThat(load(Map.of()).ipfs().cluster()).isPresent();
  }

  @Test
  void itOverwritesNothing() throws IOException {
    assertThatThrownBy(() -> new FirstRun(config, CLOCK).write(null, "base", true))
        .hasMessageContaining("exists");
    Files.delete(config);
    Path key = secrets.resolve("operator.key");
    Files.writeString(key, "0x" + Files.readString(key), StandardCharsets.UTF_16);

    assertThat(new FirstRun(config, CLOCK).write(null, "base", true)).isEqualTo(written);
  }

  @Test
  void aCredentialFromSystemdStandsInForItsFile() throws IOException {
    fillIn();
    Path credentials = Files.createDirectory(folder.resolve("credentials"));
    Files.move(secrets.resolve("operator.key"), credentials.resolve("secrets_operator.key"));

    assertThat(operator(load(Map.of("CREDENTIALS_DIRECTORY", credentials.toString()))))
        .isEqualTo(written.operator());
    assertThatThrownBy(() -> load(Map.of())).hasMessageContaining("operator.key does not exist");
  }

  private void fillIn() throws IOException {
    edit("bucket:\n", "bucket: mine\n");
    edit("chain_id:", "chain_id: 31337");
    edit("registry:", "registry: 0x" + "1".repeat(40));
    edit("price:", "price: 20000");
    Files.writeString(secrets.resolve("rpc-urls.txt"), "http://127.0.0.1:1\n");
    Files.writeString(secrets.resolve("solana-rpc-urls.txt"), "http://127.0.0.1:1\n");
    Files.writeString(secrets.resolve("storj-access.key"), "access\n");
    Files.writeString(secrets.resolve("storj-secret.key"), "secret\n");
  }

  private void edit(String blank, String filled) throws IOException {
    Files.writeString(config, Files.readString(config).replace(blank, filled));
  }

  private Settings load(Map<String, String> environment) {
    return Settings.load(config, environment, CLOCK);
  }

  private static String operator(Settings settings) {
    return settings.networks().registries().getFirst().contract().key().orElseThrow().address();
  }

  private static String mode(Path path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
  }
}

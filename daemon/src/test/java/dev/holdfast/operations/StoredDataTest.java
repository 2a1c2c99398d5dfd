package dev.holdfast.operations;

import static dev.holdfast.ledger.balance.Customer.bearer;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.app.daemon.Resources;
import dev.holdfast.app.daemon.Settings;
import dev.holdfast.platform.runtime.Lifecycle;
import dev.holdfast.proof.receipt.SignedReceipt;
import dev.holdfast.storage.keeper.ArchiveRecovery;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Json;
import dev.holdfast.testchain.Stack;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/**
 * What any release stored must open in every later one. If this fails, change the code or add a
 * migration: never the fixture, nor a migration that it was made with, whose checksum it holds.
 */
@Tag("stack")
class StoredDataTest {
  private final Stack stack = Stack.sharedParts();

  static List<Path> releases() throws IOException {
    try (Stream<Path> folders = Files.list(Fixture.FOLDER)) {
      return folders.filter(Files::isDirectory).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aReleasesDatabaseAndArchiveOpenWithTheSameValues(Path release, @TempDir Path archive)
      throws IOException {
    Fixture fixture = Json.MAPPER.readValue(release.resolve("expected.json"), Fixture.class);
    Fixture.copy(release.resolve("archive"), archive);
    try (var goneChains = FaultProxy.before(stack.anvil().url());
        var emptyNode = stack.newKubo();
        var daemon = stack.newDaemon()) {
      goneChains.when(FaultProxy.any()).cut();
      daemon
          .config()
          .database(stack.postgres().newDatabase())
          .singleKubo(emptyNode)
          .remove("archives")
          .set("archives.local.directory", archive.toString())
          .set("audit.interval", "1s")
          .set("chains.anvil.rpc", List.of(goneChains.url()))
          .set("chains.anvil.registry", fixture.registry())
          .set("chains.solana.rpc", List.of(goneChains.url()))
          .set("chains.solana.treasury", fixture.treasury())
          .remove("chains.solana.treasury_keypair_file")
          .set("certificates.chains.anvil.contract", fixture.certificates())
          .set("certificates.chains.anvil.trusted_issuers", List.of(fixture.operator()))
          .set("certificates.chains.solana.trusted_issuers", List.of(fixture.treasury()));
      var operator = new Operator(daemon);
      operator.admin("restore", release.resolve("database.sql"));
      daemon.startWithoutWaiting();

      fixture
          .files()
          .forEach(
              (path, hash) -> {
                daemon.await(
                    path + " to come back from the archive",
                    emptyNode::pins,
                    pins -> pins.contains(path.split("/", -1)[2]));
                assertThat(Fixture.sha256(daemon.gateway().get(path).orFail().body()))
                    .as(path)
                    .isEqualTo(hash);
              });
      fixture
          .refusals()
          .forEach(
              (path, status) ->
                  assertThat(daemon.gateway().get(path).status()).as(path).isEqualTo(status));
      fixture
          .answers()
          .forEach(
              (path, then) ->
                  daemon.await(
                      path + " to say what it did",
                      () ->
                          differences(
                              "", then, daemon.api().get(path, bearer(fixture.bearer())).json()),
                      List::isEmpty));
      assertThat(daemon.api().get("/v1/account", bearer(fixture.revoked())).text())
          .contains("revoked");
      assertThat(operator.admin("log").valueStream()).containsAll(fixture.auditLog());
      assertTheReceiptHolds(fixture, daemon);
      daemon.kill();
      assertTheReleaseNoteIsRead(fixture, daemon);
    }
  }

  @Test
  void aBackupThatWasMadeWithAnEditedMigrationIsRefused(@TempDir Path folder) throws IOException {
    String whole = Files.readString(releases().getFirst().resolve("database.sql"));
    int trailer = whole.lastIndexOf("-- End.");
    String body = whole.substring(0, trailer).replaceFirst("(V1__ledger.sql\t)-?\\d+", "$17");
    Path file =
        Files.writeString(
            folder.resolve("edited"),
            body + "-- End. SHA-256 " + Fixture.sha256(body.getBytes(UTF_8)) + "\n");
    Daemon daemon = stack.newDaemon();
    daemon.config().database(stack.postgres().newDatabase());

    assertThatThrownBy(() -> new Operator(daemon).admin("restore", file))
        .hasMessageContaining("other migrations");
  }

  private static void assertTheReceiptHolds(Fixture fixture, Daemon daemon) {
    SignedReceipt receipt =
        dev.holdfast.platform.http.Json.MAPPER.treeToValue(fixture.receipt(), SignedReceipt.class);
    assertThat(receipt.isAuthentic(receipt.domain())).isTrue();
    assertThat(receipt.address()).isEqualToIgnoringCase(fixture.operator());
    assertThat(receipt.domain().verifyingContract()).isEqualToIgnoringCase(fixture.registry());
    assertThat(daemon.api().content(receipt.message().cid()).paidUntil())
        .isEqualTo(Instant.ofEpochSecond(receipt.message().paidUntil()));
  }

  /** Only {@code recover} reads it, and this is its part that needs no chain. */
  private static void assertTheReleaseNoteIsRead(Fixture fixture, Daemon daemon) {
    Settings settings = Settings.load(daemon.configFile(), Map.of(), Clock.systemUTC());
    var outcomes = new HashMap<String, ArchiveRecovery.Outcome>();
    try (var lifecycle = new Lifecycle()) {
      var stores = Resources.stores(settings, lifecycle);
      new ArchiveRecovery(
              Resources.database(settings, false, lifecycle).jdbi(),
              stores,
              _ -> OptionalLong.empty(),
              new SimpleMeterRegistry())
          .run((root, outcome) -> outcomes.put(root.toString(), outcome));
    }
    assertThat(outcomes).containsEntry(fixture.released(), ArchiveRecovery.Outcome.RELEASED);
  }

  /** A later release may add fields to an answer, but may not drop or change one. */
  private static List<String> differences(String at, JsonNode then, JsonNode now) {
    if (then.isObject()) {
      return then.propertyStream()
          .flatMap(
              field ->
                  differences(at + "/" + field.getKey(), field.getValue(), now.path(field.getKey()))
                      .stream())
          .toList();
    }
    if (then.isArray() && then.size() == now.size()) {
      return IntStream.range(0, then.size())
          .boxed()
          .flatMap(i -> differences(at + "/" + i, then.get(i), now.path(i)).stream())
          .toList();
    }
    return then.equals(now) ? List.of() : List.of(at + " was " + then + " and is " + now);
  }
}

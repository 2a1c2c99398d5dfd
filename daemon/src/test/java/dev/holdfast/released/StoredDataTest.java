package dev.holdfast.released;

import static dev.holdfast.ledger.balance.Customer.bearer;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.app.daemon.Resources;
import dev.holdfast.app.daemon.Settings;
import dev.holdfast.ledger.catalog.Statements;
import dev.holdfast.operations.Operator;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.platform.runtime.Lifecycle;
import dev.holdfast.proof.receipt.Receipt;
import dev.holdfast.proof.receipt.SignedReceipt;
import dev.holdfast.storage.keeper.ArchiveRecovery;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Json;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.S3Server;
import dev.holdfast.testchain.Stack;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jdbi.v3.core.Jdbi;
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
    return Fixture.inEachRelease("expected.json").stream().map(Path::getParent).toList();
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aReleasesDatabaseAndArchiveOpenWithTheSameValues(Path release) throws IOException {
    Fixture fixture = Json.MAPPER.readValue(release.resolve("expected.json"), Fixture.class);
    String database = stack.postgres().newDatabase();
    Jdbi jdbi = Rows.mappingRecords(Jdbi.create(database));
    try (var goneChains = FaultProxy.before(stack.anvil().url());
        var emptyNode = stack.newKubo();
        var s3 = stack.newS3();
        var daemon = stack.newDaemon()) {
      goneChains.when(FaultProxy.any()).cut();
      if (Files.exists(release.resolve(Fixture.CONFIG))) {
        fill(s3, release.resolve("bucket"));
        Fixture.configure(
            daemon, release.resolve(Fixture.CONFIG), s3, goneChains.url(), goneChains.url());
      } else {
        configureTheFirst(daemon, release, fixture, goneChains.url());
      }
      daemon.config().database(database).singleKubo(emptyNode);
      var operator = new Operator(daemon);
      operator.admin("restore", release.resolve("database.sql"));
      List<String> jobs = makeTheJobsDue(jdbi);
      daemon.startWithoutWaiting();

      assertTheGatewayServes(fixture, daemon, emptyNode);
      assertTheApiAnswers(fixture, daemon);
      assertTheCommandsPrint(fixture, daemon);
      assertThat(operator.admin("log").valueStream()).containsAll(fixture.auditLog());
      assertTheReceiptHolds(fixture, daemon);
      daemon.await(
          "the stored jobs " + jobs, () -> jobsThatRan(jdbi), ran -> ran.containsAll(jobs));
      assertTheEventsAreThoseOfThen(fixture, daemon);
      daemon.kill();
      assertTheActivityOfItsHour(fixture, daemon);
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

  private static void fill(S3Server s3, Path bucket) throws IOException {
    for (Path object : Fixture.files(bucket)) {
      s3.write(bucket.relativize(object).toString(), Files.readAllBytes(object));
    }
  }

  private static void configureTheFirst(Daemon daemon, Path release, Fixture fixture, String rpc)
      throws IOException {
    Path archive = daemon.directory().resolve("archive");
    Fixture.copy(release.resolve("archive"), archive);
    daemon
        .config()
        .remove("archives")
        .set("archives.local.directory", archive.toString())
        .set("audit.interval", "1s")
        .set("chains.anvil.rpc", List.of(rpc))
        .set("chains.anvil.registry", fixture.registry())
        .set("chains.solana.rpc", List.of(rpc))
        .set("chains.solana.treasury", fixture.treasury())
        .remove("chains.solana.treasury_keypair_file")
        .set("certificates.chains.anvil.contract", fixture.certificates())
        .set("certificates.chains.anvil.trusted_issuers", List.of(fixture.operator()))
        .set("certificates.chains.solana.trusted_issuers", List.of(fixture.treasury()));
  }

  /** Quartz stores each job's class by name, and cannot run one whose class has moved. */
  private static List<String> makeTheJobsDue(Jdbi jdbi) {
    List<String> jobs =
        names(
            jdbi,
            "UPDATE qrtz_triggers SET prev_fire_time = -1, next_fire_time = start_time RETURNING job_name");
    assertThat(jobs).isNotEmpty();
    return jobs;
  }

  private static List<String> jobsThatRan(Jdbi jdbi) {
    return names(jdbi, "SELECT job_name FROM qrtz_triggers WHERE prev_fire_time > 0");
  }

  private static List<String> names(Jdbi jdbi, String sql) {
    return jdbi.withHandle(db -> db.createQuery(sql).mapTo(String.class).list());
  }

  private static void assertTheGatewayServes(Fixture fixture, Daemon daemon, Kubo node) {
    fixture
        .files()
        .forEach(
            (path, hash) -> {
              daemon.await(
                  path + " to come back from the archive",
                  node::pins,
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
  }

  private static void assertTheApiAnswers(Fixture fixture, Daemon daemon) {
    var answers = new LinkedHashMap<>(fixture.answers());
    answers.keySet().removeIf(path -> path.contains("/receipt"));
    daemon.await(
        "the API to say what it did",
        () ->
            Differences.of(
                answers, path -> daemon.api().get(path, bearer(fixture.bearer())).json()),
        List::isEmpty);
    assertThat(daemon.api().get("/v1/account", bearer(fixture.revoked())).text())
        .contains("revoked");
  }

  private static void assertTheCommandsPrint(Fixture fixture, Daemon daemon) {
    if (fixture.commands() != null) {
      daemon.await(
          "the commands to print what they did",
          () ->
              Differences.of(
                  fixture.commands(), command -> Questions.run(command, daemon, Operator::print)),
          List::isEmpty);
    }
  }

  /** No more, either: an upgrade announces nothing again. */
  private static void assertTheEventsAreThoseOfThen(Fixture fixture, Daemon daemon) {
    if (fixture.events() != null) {
      assertThat(Questions.events(daemon)).isEqualTo(fixture.events());
    }
  }

  /** It covers the last hours or days only, so a daemon in this JVM is told that it is then. */
  private static void assertTheActivityOfItsHour(Fixture fixture, Daemon daemon) {
    if (fixture.activity() != null) {
      JsonNode hours = fixture.activity().firstEntry().getValue().get("buckets");
      Instant hour = Instant.parse(hours.get(hours.size() - 1).get("time").asString());
      Clock then = Clock.fixed(hour.plusSeconds(3599), ZoneOffset.UTC);
      try (var inThisJvm =
          new dev.holdfast.app.daemon.Daemon(
              Settings.load(daemon.configFile(), Map.of(), then), then)) {
        inThisJvm.start();
        assertThat(Differences.of(fixture.activity(), path -> daemon.api().get(path).json()))
            .isEmpty();
      }
    }
  }

  /** The route signs only once the chain names the key, so its message is made here instead. */
  private static void assertTheReceiptHolds(Fixture fixture, Daemon daemon) {
    SignedReceipt receipt =
        dev.holdfast.platform.http.Json.MAPPER.treeToValue(fixture.receipt(), SignedReceipt.class);
    assertThat(receipt.isAuthentic(receipt.domain())).isTrue();
    assertThat(receipt.address()).isEqualToIgnoringCase(fixture.operator());
    assertThat(receipt.domain().verifyingContract()).isEqualToIgnoringCase(fixture.registry());
    assertThat(daemon.api().content(receipt.message().cid()).paidUntil())
        .isEqualTo(Instant.ofEpochSecond(receipt.message().paidUntil()));
    Cid cid = Cid.parse(receipt.message().cid());
    Settings settings = Settings.load(daemon.configFile(), Map.of(), Clock.systemUTC());
    try (var lifecycle = new Lifecycle()) {
      var statements =
          new Statements(Resources.database(settings, false, lifecycle).jdbi(), Clock.systemUTC());
      Receipt again =
          Receipt.of(
              cid,
              statements.about(cid).orElseThrow(),
              Instant.ofEpochSecond(receipt.message().issuedAt()),
              receipt.message().nonce());
      String json = dev.holdfast.platform.http.Json.MAPPER.writeValueAsString(again);
      assertThat(
              Differences.of(
                  Map.of("receipt", fixture.receipt().get("message")),
                  _ -> Json.MAPPER.readTree(json)))
          .isEmpty();
    }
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
}

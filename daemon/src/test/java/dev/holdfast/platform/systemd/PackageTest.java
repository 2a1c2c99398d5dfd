package dev.holdfast.platform.systemd;

import static dev.holdfast.testchain.FaultProxy.any;
import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.testchain.Api;
import dev.holdfast.testchain.Await;
import dev.holdfast.testchain.ChildProcess;
import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Ports;
import dev.holdfast.testchain.S3Server;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.Tools;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What {@code holdfast package} builds. {@code ./holdfast test} builds the jars for it first. */
@Tag("stack")
class PackageTest {
  private static Installation installed;

  @BeforeAll
  static void buildAndUnpack(@TempDir Path directory) throws IOException {
    installed = new Installation(directory);
  }

  @Test
  void anOrdinaryUserWithNoJdkTakesAPaymentThroughToTheGateway() throws Exception {
    Stack stack = Stack.sharedParts();
    Evm evm = stack.newEvm();
    Path holdfast = installed.deb().resolve("usr/bin/holdfast");
    Path home = installed.home();
    Path log = home.resolve("daemon.log");
    var api = new Api(Ports.url(Ports.assign(home, "api")));
    var gateway = new Http(Ports.url(Ports.assign(home, "gateway")));
    Kubo kubo = stack.newKubo();
    S3Server s3 = stack.newS3();
    try (var kuboRpc = FaultProxy.before(kubo.rpcUrl());
        var manager = new Manager(home.resolve("notify").toString())) {
      installed.run(installed.asUser(installed.tarball().resolve("bin/holdfast"), "init"));
      fillIn(evm, s3, kuboRpc.url(), kubo.gateway().url());
      installed
          .env("HOLDFAST_API_LISTEN", api.url().replace("http://", ""))
          .env("HOLDFAST_GATEWAY_LISTEN", gateway.url().replace("http://", ""));

      kuboRpc.when(any()).cut();
      Command run =
          installed.asUser(
              "NOTIFY_SOCKET=" + manager.name(),
              "WATCHDOG_USEC=4000000",
              "HOLDFAST_JAVA_OPTIONS=-XX:TieredStopAtLevel=1 -XX:StartFlightRecording=filename=run.jfr",
              holdfast,
              "run");
      ChildProcess daemon = ChildProcess.start("the packaged daemon", run, log);
      try {
        String waiting = "STATUS=Waiting for: ipfs. The daemon's log says why.";
        assertThat(manager.await(waiting, all -> all.contains(waiting), text(log)))
            .doesNotContain("READY=1");
        kuboRpc.heal();
        manager.await("readiness", all -> all.contains("READY=1"), text(log));

        byte[] content = randomBytes(300_000);
        String cid = stack.outsider().add(content);
        evm.pay(cid, forDays(1));
        awaitPinned(api, cid, log);
        assertThat(gateway.get("/ipfs/" + cid).orFail().body()).isEqualTo(content);
        assertThat(api.get("/").orFail().text()).contains("<script");

        String certificate = issueCertificate(holdfast, api);
        awaitPinned(api, certificate, log);
        assertThat(gateway.get("/ipfs/" + certificate).orFail().text()).startsWith("%PDF");
      } finally {
        daemon.stop();
      }
      assertThat(manager.await("STOPPING=1"))
          .containsSubsequence("STATUS=Ready", "READY=1", "WATCHDOG=1", "STOPPING=1");
      assertThat(RecordingFile.readAllEvents(home.resolve("run.jfr"))).isNotEmpty();

      // With the daemon stopped, the command has to start the embedded database itself.
      assertThat(installed.run(installed.asOperator(holdfast, "ledger", "export")))
          .containsIgnoringCase(evm.wallet().address());
      Object user = Files.getAttribute(home, "unix:uid");
      assertThat(installed.run(Command.of("find", home.resolve("data"), "!", "-uid", user)))
          .isEmpty();
    } finally {
      kubo.kill();
      s3.kill();
    }
  }

  /** The blanks that {@code init} leaves. The secrets come as systemd hands them over. */
  private static void fillIn(Evm evm, S3Server s3, String kuboRpc, String kuboGateway)
      throws IOException {
    Path config = installed.home().resolve("holdfast.yaml");
    Files.writeString(
        config,
        Files.readString(config)
                .replace("chain_id:", "chain_id: " + evm.anvil().chainId())
                .replace("registry:", "registry: " + evm.deployment().registry())
                .replace("start_block:", "start_block: " + evm.deployment().startBlock())
                .replace("#public_rpc_url: https://rpc.example.org", "poll_interval: 200ms")
                .replace("bucket:", "bucket: " + S3Server.BUCKET + "\n    endpoint: " + s3.url())
                .replace("http://127.0.0.1:5001", kuboRpc)
                .replace("http://127.0.0.1:8080", kuboGateway)
            + "certificates: {chains: {main: {contract: %s}}}\n"
                .formatted(evm.deployment().certificates()));
    assertThat(config).content().contains("endpoint: http://127.0.0.1");
    Path credentials = installed.folder("credentials");
    Files.writeString(credentials.resolve("secrets_rpc-urls.txt"), evm.anvil().url());
    Files.writeString(credentials.resolve("secrets_operator.key"), evm.operator().privateKey());
    Files.writeString(credentials.resolve("secrets_storj-access.key"), S3Server.ACCESS_KEY);
    Files.writeString(credentials.resolve("secrets_storj-secret.key"), S3Server.SECRET_KEY);
    installed.giveToUser(credentials);
    installed.env("CREDENTIALS_DIRECTORY", credentials);
  }

  private static String issueCertificate(Path holdfast, Api api) throws IOException {
    String wallet = "0x" + "1".repeat(40);
    String minted =
        installed.run(
            installed.asOperator(holdfast, "admin", "mint-token", wallet, "--scope", "issuer"));
    String token =
        minted
            .lines()
            .map(String::strip)
            .filter(line -> line.matches("\\S{40,}"))
            .findAny()
            .orElseThrow();
    var request = Map.of("hash", HexFormat.of().formatHex(randomBytes(32)), "type", "απόφαση");
    var reply = api.http().post("/v1/certificates", request, "Authorization", "Bearer " + token);
    return reply.orFail().json().get("cid").asString();
  }

  private static void awaitPinned(Api api, String cid, Path log) {
    Await.until(
        cid + " to be pinned",
        Duration.ofMinutes(2),
        () -> api.content(cid).state(),
        "pinned"::equals,
        text(log));
  }

  @Test
  void bothPackagesHoldTheSameProgramAndNothingOfTheTestStack() throws IOException {
    Path program = installed.deb().resolve("usr/lib/holdfast");
    for (String part : List.of("holdfast.jar", "bin", "lib", "runtime")) {
      installed.run(
          Command.of("diff", "-r", program.resolve(part), installed.tarball().resolve(part)));
    }
    try (Stream<Path> jars = Files.list(program.resolve("lib"))) {
      assertThat(jars.map(jar -> jar.getFileName().toString()))
          .isNotEmpty()
          .noneMatch(jar -> jar.matches(".*(testchain|testcontainers|junit|darwin|windows).*"));
    }
    assertThat(program.resolve("runtime/lib/security/cacerts")).isNotEmptyFile();
    assertThat(installed.run(Command.of("find", program, "-lname", "/*"))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"holdfast", "holdfast-kubo", "holdfast-cluster"})
  void aUnitIsCleanAndHardened(String name) throws IOException {
    // The programs that the units name are where the package was unpacked.
    Path units = installed.folder("units");
    installed.run(
        Command.of("cp", "-rT", installed.deb().resolve("usr/lib/systemd/system"), units));
    Path unit = units.resolve(name + ".service");
    Files.writeString(
        unit, Files.readString(unit).replace("/usr/lib/", installed.deb() + "/usr/lib/"));

    assertThat(
            installed.run(Command.of("systemd-analyze", "verify", "--recursive-errors=no", unit)))
        .isEmpty();
    assertThat(
            installed.run(
                Command.of(
                    "systemd-analyze", "security", "--offline=true", "--threshold=20", unit)))
        .containsPattern("Overall exposure level for \\S+ ([01]\\.\\d|2\\.0) ");
  }

  /** Only the files are made. Their defaults are public, so neither node is started. */
  @Test
  void theNodesGetTheSettingsThatHoldfastNeedsAndKeepTheOperators(@TempDir Path folder)
      throws IOException {
    Path secret = Files.writeString(folder.resolve("cluster.secret"), "\n");
    assertThatThrownBy(() -> prepare("cluster", folder)).hasMessageContaining("64 hex digits");
    Files.writeString(secret, "5".repeat(64) + "\r\n");
    prepare("cluster", folder);
    Files.writeString(secret, "6".repeat(64));
    prepare("cluster", folder);
    prepare("kubo", folder);

    JsonNode kubo = JsonMapper.shared().readTree(folder.resolve("repo/config"));
    assertThat(kubo.at("/Gateway/NoFetch").asBoolean()).isTrue();
    assertThat(kubo.at("/Datastore/HashOnRead").asBoolean()).isTrue();
    JsonNode peer = JsonMapper.shared().readTree(folder.resolve("peer/service.json"));
    Map.of(
            "/cluster/secret", "5".repeat(64),
            "/cluster/monitor_ping_interval", "2s",
            "/cluster/pubsub/heartbeat_interval", "1s",
            "/cluster/pubsub/flood_publish", "true",
            "/consensus/crdt/batching/max_batch_size", "200",
            "/consensus/crdt/batching/max_batch_age", "25ms",
            "/consensus/crdt/rebroadcast_interval", "2s",
            "/informer/disk/metric_ttl", "5s",
            "/informer/tags/metric_ttl", "5s",
            "/informer/pinqueue/metric_ttl", "5s")
        .forEach((key, value) -> assertThat(peer.at(key).asString("")).as(key).isEqualTo(value));
  }

  private static void prepare(String node, Path folder) throws IOException {
    installed.run(
        Command.of(installed.tarball().resolve("bin/prepare-ipfs"), node)
            .env(
                "PATH",
                Tools.ipfs().getParent() + ":" + Tools.cluster().getParent() + ":/usr/bin:/bin")
            .env("CREDENTIALS_DIRECTORY", folder)
            .env("IPFS_PATH", folder.resolve("repo"))
            .env("IPFS_CLUSTER_PATH", folder.resolve("peer")));
  }

  private static Supplier<String> text(Path log) {
    return () -> {
      try {
        return Files.readString(log);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }
}

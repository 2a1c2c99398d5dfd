package dev.holdfast.acceptance;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static dev.holdfast.testchain.Term.forSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.contracts.PinRegistry;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.testchain.Api;
import dev.holdfast.testchain.Cli;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/**
 * The smallest deployment, set up by command: embedded database, one Kubo, a directory as archive.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("stack")
class StandaloneTest {
  private final Stack stack = Stack.sharedParts();
  private final Evm evm = stack.newEvm();
  private final Kubo node = stack.newKubo();
  private final Daemon daemon = stack.newDaemon();
  private Path data;

  @BeforeAll
  void start(@TempDir Path directory) {
    data = directory;
    daemon
        .config()
        .remove("database")
        .remove("archives")
        .remove("chains")
        .set("data_dir", data.toString())
        .evmChain("anvil", evm)
        .singleKubo(node)
        .set("keeper.workers", 4)
        .set("policy.max_size", "1MiB")
        .set("policy.fetch_deadline", "1h")
        .set("policy.grace_period", "1h");
    daemon.start();
  }

  @AfterAll
  void stop() {
    daemon.close();
    node.close();
  }

  @Test
  void aPayerQuotesPinsAndChecksFromTheCommandLine() {
    byte[] bytes = randomBytes(100_000);
    String cid = stack.outsider().add(bytes, "cid-version=1");
    Cli cli = Cli.of(daemon).as(evm.wallet());

    assertThat(cli.run("quote", "--size", "1MiB", "--days", "1024").orFail().out())
        .contains("1 HFT");
    Cli.Run pin = cli.run("pin", "ipfs://" + cid, "--days", "3", "--json").orFail();

    assertThat(pin.json().path("state").asString()).isEqualTo("pinned");
    Api.Content content = daemon.api().content(cid);
    assertThat(content.paidUntil())
        .isEqualTo(content.payments().getFirst().time().plus(Duration.ofDays(3)));
    assertThat(cli.run("status", cid).orFail().out())
        .contains(
            "pinned", content.paidUntil().toString(), daemon.gateway().url() + "/ipfs/" + cid);
    assertThat(daemon.gateway().get("/ipfs/" + cid).body()).isEqualTo(bytes);
    assertThat(data.resolve("archive/" + cid + ".car")).isRegularFile();
    assertThat(daemon.log()).content().contains("No archive is configured");
  }

  @Test
  void contentOverTheLimitFailsTheCommandAndIsRefunded() {
    String cid = stack.outsider().add(randomBytes(2 << 20));

    Cli.Run pin = Cli.of(daemon).as(evm.wallet()).run("pin", cid, "--days", "3", "--size", "1MiB");

    assertThat(pin.status()).isEqualTo(1);
    assertThat(pin.err()).contains("over the limit of 1 MiB", "refunded");
    daemon.awaitContent(cid, content -> content.payments().getFirst().status().equals("refunded"));
  }

  @Test
  void manyMoreDeadCidsThanWorkersDoNotHoldUpOneThatIsHosted() {
    List<String> dead =
        Stream.generate(() -> Cid.of(Codec.RAW, randomBytes(32)).toString()).limit(100).toList();
    evm.payBatch(dead, forDays(1).amountFor(1));
    daemon.awaitState(dead.getLast(), "fetching");

    String hosted = stack.outsider().add(randomBytes(100));
    evm.pay(hosted, forDays(1));

    daemon.awaitPinned(hosted);
    assertThat(daemon.api().get("/v1/status").json().at("/queue/active").asInt())
        .isLessThanOrEqualTo(4);
    assertThat(daemon.api().content(dead.getFirst()).state()).isEqualTo("fetching");
  }

  @Test
  void itSurvivesBeingKilledAndRevivesContentInItsGraceWithoutTheSource() {
    byte[] bytes = randomBytes(100);
    String cid = stack.outsider().add(bytes);
    evm.pay(cid, forSeconds(2));
    evm.anvil().awaitTime(daemon.awaitState(cid, "expired").paidUntil());
    stack.outsider().unpin(cid);
    stack.outsider().call("block/rm", "arg=" + cid);

    daemon.kill();
    Evm.Payment whileDown = evm.pay(cid, forDays(1).amountFor(100));
    daemon.start();

    assertThat(daemon.awaitPinned(cid).paidUntil())
        .isEqualTo(whileDown.time().plus(Duration.ofDays(1)));
    assertThat(daemon.gateway().get("/ipfs/" + cid).body()).isEqualTo(bytes);
    assertThat(
            daemon.api().get("/v1/content/" + cid + "/history").json().findValuesAsString("kind"))
        .containsOnlyOnce("pinned");
  }

  @Test
  void deployPrintsSettingsForARegistryWithTheTermsGiven() throws Exception {
    JsonNode deployed =
        new Cli()
            .as(evm.wallet())
            .run(
                "contracts",
                "deploy",
                "--rpc",
                stack.anvil().url(),
                "--token",
                evm.deployment().token(),
                "--price",
                "0.25",
                "--minimum",
                "0.01",
                "--operator",
                evm.operator().address(),
                "--window",
                "2d",
                "--json")
            .orFail()
            .json();

    PinRegistry registry =
        PinRegistry.load(
            deployed.path("registry").asString(),
            stack.anvil().web3j(),
            evm.wallet().transactions(),
            evm.wallet().gas());
    assertThat(registry.tokenTerms(evm.deployment().token()).send().component1())
        .isEqualTo("250000000000000000");
    assertThat(registry.operator().send()).isEqualToIgnoringCase(evm.operator().address());
    assertThat(registry.acceptanceWindow().send()).isEqualTo(172_800);
  }

  @Test
  void anOperatorsCommandSharesTheEmbeddedDatabaseAndASecondDaemonMayNot() {
    assertThat(Cli.of(daemon).run("ledger", "export").orFail().out()).startsWith("chain,id,");
    assertThat(Cli.of(daemon).run("run").err()).contains("another holdfast is using");
  }

  @Test
  void aMistakeInTheConfigurationStopsStartUp(@TempDir Path directory) throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("bad.yaml"), Files.readString(daemon.configFile()) + "polcy: {}\n");

    Cli.Run run = new Cli().run("run", "--config", file);

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err())
        .contains(
            "line " + Files.readAllLines(file).size(), "polcy: unknown key; did you mean policy?")
        .hasLineCount(1);
  }
}

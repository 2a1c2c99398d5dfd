package dev.holdfast.chain.evm;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.app.daemon.Settings;
import dev.holdfast.ledger.bookkeeper.LedgerCheck;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.proof.certificate.Desk;
import dev.holdfast.testchain.Cli;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Deployment;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Stack;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** An operator adds a second registry to a network, and retires the first. */
@Tag("stack")
class ChangeOfRegistryTest {
  private final Stack stack = Stack.sharedParts();
  private final Evm old = stack.newEvm();
  private final Evm fresh = stack.newEvm();

  @Test
  void whatWasPaidAtARetiredRegistryStaysPaidAndProvable() {
    fresh.owner().send(fresh.as(fresh.owner()).registry().setOperator(old.operator().address()));
    String database = stack.postgres().newDatabase();
    try (var daemon = stack.newDaemon();
        var proxy = FaultProxy.before(stack.anvil().url())) {
      daemon
          .config()
          .database(database)
          .remove("chains")
          .remove("certificates")
          .remove("archives")
          .singleKubo(stack.newKubo())
          .evmChain("anvil", old)
          .certificates("anvil", old)
          .set("chains.anvil.settle_interval", "0s")
          .set("chains.next.network", "anvil")
          .set("chains.next.registry", fresh.deployment().registry())
          .set("chains.next.start_block", fresh.deployment().startBlock());
      daemon.start();
      String kept = settlesABurstWithOneKey(daemon, new Desk(daemon, database));
      Instant paidUntil = daemon.awaitPinned(kept).paidUntil();

      Cli cli = Cli.of(daemon);
      assertThat(
              cli.run("chain", "retire", "anvil", "--json")
                  .orFail()
                  .json()
                  .get("retiredBlock")
                  .asLong())
          .isPositive();
      assertThat(awaitOffer(daemon).at("/chains/0/name").asString()).isEqualTo("next");
      assertThat(daemon.api().get("/v1/quote?bytes=1&days=1").json().findValuesAsString("chain"))
          .containsOnly("next");
      cli.run(
              "verify",
              kept,
              "--rpc",
              stack.anvil().url(),
              "--registry",
              old.deployment().registry())
          .orFail();
      assertThat(checkLedger(daemon, database)).isEqualTo(4);
      assertThat(cli.run("doctor").out()).contains("retired at block");

      daemon.stop();
      proxy.when(FaultProxy.any()).delay(Duration.ofMinutes(10));
      daemon
          .config()
          .remove("chains.next")
          .evmChain("next", fresh)
          .set("chains.next.operator_key_file", old.operatorKeyFile().toString())
          .set("chains.anvil.rpc", List.of(proxy.url()));
      daemon.start();
      daemon.api().get("/v1/ready").orFail();
      assertThat(awaitOffer(daemon).get("unavailable")).isEmpty();
      assertThat(daemon.api().get("/v1/status").json().at("/chains/0/retiredBlock").asLong())
          .isPositive();

      daemon.stop();
      proxy.heal();
      var journal = new Journal(Rows.mappingRecords(Jdbi.create(database)));
      assertThat(journal.retired()).containsExactly("anvil");
      cli.as(old.owner())
          .run("admin", "price", "1", "--chain", "anvil", "--token", "native", "--minimum", "1")
          .orFail();
      assertThat(journal.retired()).as("listing a token ends a retirement").isEmpty();

      String rebuilt = stack.postgres().newDatabase();
      daemon.config().database(rebuilt);
      daemon.writeConfig();
      assertThat(cli.run("recover", "--json").orFail().json().get("payments").asInt()).isEqualTo(2);
      assertThat(checkLedger(daemon, rebuilt)).isEqualTo(4);
      Instant recovered =
          Jdbi.create(rebuilt)
              .withHandle(
                  db ->
                      db.select(
                              "SELECT paid_until FROM content WHERE cid = ?",
                              Cid.parse(kept).toString())
                          .mapTo(Instant.class)
                          .one());
      assertThat(recovered).isEqualTo(paidUntil);
    }
  }

  /** Closes the old registry meanwhile, and returns what was paid there. */
  private String settlesABurstWithOneKey(Daemon daemon, Desk desk) {
    String kept = stack.outsider().add(randomBytes(1000));
    String hash = Desk.newHash();
    old.pay(kept, forDays(1));
    fresh.pay("no CID", BigInteger.TEN);
    desk.issue(Map.of("hash", hash, "type", "deed")).orFail();
    for (String token : List.of(old.deployment().token(), Deployment.COIN)) {
      old.owner()
          .send(old.as(old.owner()).registry().setToken(token, BigInteger.ZERO, BigInteger.ZERO));
    }
    desk.awaitAnchored(hash);
    daemon.await(
        "the refund",
        () -> daemon.api().get("/v1/payments/next/1").json(),
        it -> it.path("status").asString("").equals("refunded"));
    daemon.awaitContent(kept, it -> it.payments().getFirst().status().equals("accepted"));
    long closed = stack.anvil().head();
    daemon.await(
        "finality", () -> daemon.api().status().chain("anvil").finalized(), it -> it >= closed);
    assertThat(
            stack
                .anvil()
                .call("eth_getTransactionCount", old.operator().address(), "latest")
                .asString())
        .isEqualTo("0x3");
    return kept;
  }

  /** Returns how many events the chains hold. */
  private static long checkLedger(Daemon daemon, String database) {
    Settings settings = Settings.load(daemon.configFile(), Map.of(), Clock.systemUTC());
    var report = new LedgerCheck(Rows.mappingRecords(Jdbi.create(database))).run(settings.chains());
    assertThat(report.problems()).isEmpty();
    return report.events();
  }

  private static JsonNode awaitOffer(Daemon daemon) {
    return daemon.await(
        "the retired terms",
        () -> daemon.api().get("/v1/config").json(),
        it -> it.at("/chains/1/operator").isMissingNode());
  }
}

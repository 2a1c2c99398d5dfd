package dev.holdfast.acceptance;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Anvil;
import dev.holdfast.testchain.Api;
import dev.holdfast.testchain.Cli;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Deployment;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.S3Server;
import dev.holdfast.testchain.Stack;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import tools.jackson.databind.JsonNode;

/** One daemon follows two chains: it settles on {@code anvil}, and has no key for {@code side}. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("stack")
class BooksTest {
  private static final Duration FETCH_DEADLINE = Duration.ofSeconds(3);

  private final Stack stack = Stack.sharedParts();
  private final Evm evm = stack.newEvm().newPayer();
  private final Evm side = stack.newChain(Anvil.Mining.MANUAL, 31_400);
  private final Kubo kubo = stack.newKubo();
  private final S3Server s3 = stack.newS3();
  private final String database = stack.postgres().newDatabase();
  private final Daemon daemon = stack.newDaemon();
  private final Cli cli = Cli.of(daemon);

  @BeforeAll
  void start() {
    daemon
        .config()
        .database(database)
        .singleKubo(kubo)
        .archive("storj", s3)
        .evmChain("anvil", evm)
        .evmChain("side", side)
        .remove("chains.side.operator_key_file")
        .remove("chains.solana")
        .set("policy.fetch_deadline", FETCH_DEADLINE.toSeconds() + "s");
    daemon.start();
  }

  @AfterAll
  void stop() {
    daemon.kill();
    kubo.kill();
    s3.kill();
    side.anvil().stop();
  }

  @Test
  void anOutageOnOurSideIsNotTheContentsFailure() {
    String cid = newContent();
    kubo.kill();
    s3.kill();
    evm.pay(cid, forDays(1));
    daemon.awaitState(cid, "fetching");

    assertStillInEscrowAfterTwoDeadlines(cid);
    kubo.start();
    daemon.await("the fetch", kubo::pins, pins -> pins.contains(cid));
    assertStillInEscrowAfterTwoDeadlines(cid);
    s3.start();

    daemon.awaitPinned(cid);
    daemon.awaitContent(cid, it -> it.payments().getFirst().status().equals("accepted"));
  }

  @Test
  void aPaymentTakenBackAfterTheWindowLeavesThePeriod() {
    String cid = newContent();
    Evm payer = side.newPayer();
    var taken = payer.pay(cid, forDays(10));
    var kept = payer.pay(cid, forDays(1));
    var both = taken.time().plus(Duration.ofDays(11));
    daemon.awaitContent(cid, it -> it.state().equals("pinned") && both.equals(it.paidUntil()));
    Cli stranger = Cli.of(daemon).as(side.newPayer().wallet());

    Cli.Run early = stranger.run("refund", taken.id(), "--chain", "side");
    assertThat(early.status()).isNotZero();
    assertThat(early.err()).contains("can be taken back from");

    side.anvil().call("evm_increaseTime", Deployment.ACCEPTANCE_WINDOW.toSeconds());
    side.anvil().mine(1);
    side.anvil().call("evm_setAutomine", true);
    Cli.Run due = stranger.run("refund", taken.id(), "--chain", "side", "--json");
    side.anvil().call("evm_setAutomine", false);

    JsonNode refund = due.orFail().json();
    assertThat(refund.path("refundTo").asString()).isEqualToIgnoringCase(taken.payer());
    assertThat(refund.path("delivered").asBoolean()).isTrue();
    assertThat(payer.tokenBalance()).isEqualTo(Evm.STARTING_TOKENS.subtract(kept.amount()));
    var rest = kept.time().plus(Duration.ofDays(1));
    assertThat(daemon.awaitContent(cid, it -> rest.equals(it.paidUntil())).payments())
        .extracting(Api.Payment::status)
        .containsExactlyInAnyOrder("refunded", "escrowed");
  }

  @Test
  void theExportListsEveryPaymentAndKeepsAPayersTextInert() {
    String formula = "=SUM(1,2)&\"é\"";
    var payment = evm.pay(formula, BigInteger.TWO.pow(70));
    awaitPayment("anvil", payment, "status", "refunded");

    String csv = cli.run("ledger", "export").orFail().out();
    JsonNode json = cli.run("ledger", "export", "--json").orFail().json();

    assertThat(csv)
        .startsWith("chain,id,transaction,")
        .contains(",\"'=SUM(1,2)&\"\"é\"\"\",", "," + payment.amount() + ",")
        .hasLineCount(json.size() + 1);
    assertThat(json.findValuesAsString("subject")).contains(formula);
    assertThat(json.findValuesAsString("transaction")).contains(payment.transaction());
  }

  @Test
  void theCheckFindsTamperingAndARescanBringsBackALostPayment() {
    String cid = newContent();
    String other = newContent();
    var altered = side.pay(other, forDays(1));
    var lost = side.pay(cid, forDays(1));
    side.anvil().call("evm_increaseTime", 5);
    side.anvil().mine(Anvil.FINALITY_BLOCKS + 1);
    awaitPayment("side", lost, "final", "true");
    var until = daemon.awaitPinned(cid).paidUntil();
    daemon.awaitPinned(other);
    String row = " WHERE chain = 'side' AND position = ";
    daemon.await("the keeper", this::busy, n -> n == 0);

    sql("UPDATE chain_event SET amount = amount + 1" + row + altered.id());
    sql("DELETE FROM chain_event" + row + lost.id());
    Cli.Run tampered = cli.run("ledger", "check");
    assertThat(tampered.status()).isEqualTo(1);
    assertThat(tampered.out())
        .contains("side: payment " + altered.id() + " is Paid")
        .contains("side: payment " + lost.id() + " is on the chain and not in the database")
        .contains(cid + " is stored as paid until " + until);

    sql("UPDATE chain_event SET amount = amount - 1" + row + altered.id());
    assertThat(cli.run("chain", "rescan", "side").orFail().out()).contains("side");
    awaitPayment("side", lost, "final", "true");
    daemon.awaitContent(cid, it -> until.equals(it.paidUntil()));
    assertThat(cli.run("ledger", "check", "--json").orFail().json().path("ok").asBoolean())
        .isTrue();
  }

  @Test
  void aForkPastFinalityHaltsOneChainUntilItIsRescanned() {
    String undone = newContent();
    String replacing = newContent();
    Evm payer = side.newPayer();
    String fork = side.anvil().snapshot();
    var payment = payer.pay(undone, forDays(1));
    side.anvil().mine(Anvil.FINALITY_BLOCKS);
    awaitPayment("side", payment, "final", "true");
    side.anvil().revertTo(fork);
    payer.pay(replacing, forDays(1));
    side.anvil().mine(Anvil.FINALITY_BLOCKS);

    daemon.await(
        "the halt",
        () -> daemon.api().get("/v1/status").text(),
        status -> status.contains("holdfast chain rescan side"));
    String elsewhere = newContent();
    evm.pay(elsewhere, forDays(1));
    daemon.awaitPinned(elsewhere);

    JsonNode rescan = cli.run("chain", "rescan", "--json").orFail().json();
    assertThat(rescan.path("chains").toString()).isEqualTo("[\"side\"]");
    daemon.awaitPinned(replacing);
    daemon.awaitContent(undone, it -> it.payments().isEmpty() && it.paidUntil() == null);
  }

  private void assertStillInEscrowAfterTwoDeadlines(String cid) {
    evm.anvil().awaitTime(Instant.now().plus(FETCH_DEADLINE.multipliedBy(2)));
    Api.Content content = daemon.api().content(cid);
    assertThat(content.state()).isEqualTo("fetching");
    assertThat(content.payments()).extracting(Api.Payment::status).containsExactly("escrowed");
  }

  private void awaitPayment(String chain, Evm.Payment payment, String field, String value) {
    daemon.await(
        "the payment's " + field + " to be " + value,
        () -> daemon.api().get("/v1/payments/" + chain + "/" + payment.id()).orFail().json(),
        it -> it.path(field).asString().equals(value));
  }

  /** It is on the node already, so that no transfer has to beat the short fetch deadline. */
  private String newContent() {
    byte[] bytes = randomBytes(1000);
    kubo.blockPut(bytes);
    return stack.outsider().add(bytes, "cid-version=1");
  }

  /** The check leaves out content that is being worked on. */
  private long busy() {
    String query =
        """
        SELECT (SELECT count(*) FROM unseen_change) + (SELECT count(*) FROM keeper_task WHERE lease IS NOT NULL)
          + (SELECT count(*) FROM content WHERE review_at <= now())
        """;
    return Jdbi.create(database).withHandle(db -> db.select(query).mapTo(long.class).one());
  }

  private void sql(String statement) {
    Jdbi.create(database).useHandle(db -> db.execute(statement));
  }
}

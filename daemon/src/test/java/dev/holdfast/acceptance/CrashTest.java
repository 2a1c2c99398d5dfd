package dev.holdfast.acceptance;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.solana.Instructions.memo;
import static dev.holdfast.testchain.solana.Solana.SOL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.db.Rows;
import dev.holdfast.testchain.Api;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.solana.SolanaWallet;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The daemon is killed again and again, each time in the middle of another kind of work. */
@Tag("stack")
class CrashTest {
  /** Each round ends in SIGKILL as soon as its count has grown. */
  private static final List<String> MOMENTS =
      List.of(
          "content WHERE stored",
          "chain_event",
          "evm_attempt",
          "solana_signature",
          "solana_refund WHERE signed IS NOT NULL",
          "decision",
          "evm_attempt");

  private static final String NOT_A_CID = "not a CID";
  private static final BigInteger TOKENS = BigInteger.TEN.pow(15);
  private static final long LAMPORTS = 1_000_000;

  private final Stack stack = Stack.sharedParts();
  private final Evm evm = stack.newEvm().newPayer();
  private final SolanaWallet treasury = SolanaWallet.funded(stack.solana().client(), SOL);
  private final SolanaWallet payer = stack.solana().newPayer();
  private final String database = stack.postgres().newDatabase();
  private final Jdbi jdbi = Rows.mappingRecords(Jdbi.create(database));
  private final List<String> cids =
      Stream.generate(() -> stack.outsider().add(randomBytes(1000), "cid-version=1"))
          .limit(7)
          .toList();
  private final List<String> paid = new ArrayList<>();

  @Test
  void fiveHundredPaymentsOnBothChainsAreCountedAndSettledOnce() {
    try (var kubo = stack.newKubo();
        var daemon = stack.newDaemon()) {
      configure(daemon);
      daemon.config().singleKubo(kubo).remove("archives");
      daemon.start();
      for (int round = 0; round < MOMENTS.size(); round++) {
        String moment = MOMENTS.get(round);
        long before = count(moment);
        if (round > 0) {
          daemon.startWithoutWaiting();
        }
        payOnBothChains(round == 0 ? 4 : 5, round < 5 ? 2 : 1);
        daemon.await("more of " + moment, () -> count(moment), now -> now > before);
        daemon.kill();
      }
      daemon.start();

      assertThat(paid).hasSize(500);
      daemon.await("500 settled", () -> count("payment WHERE status <> 'escrowed'"), n -> n >= 500);
      daemon.await("all to be final", () -> count("decision WHERE NOT closed"), n -> n == 0);
      assertThat(strings("SELECT payment_id FROM payment"))
          .containsExactlyInAnyOrderElementsOf(paid);
      assertThat(count("payment WHERE (status = 'refunded') <> (kind = 'invalid')")).isZero();
      cids.forEach(cid -> assertOnePeriod(daemon.awaitPinned(cid)));
      assertEveryEscrowWasSettledOnce();
      assertEverySolanaRefundWentOutOnce();
    }
  }

  private void configure(Daemon daemon) {
    stack.solana().client().awaitFinality();
    var keypair = treasury.save(daemon.directory().resolve("treasury.json"));
    daemon
        .config()
        .database(database)
        .evmChain("anvil", evm)
        .set("chains.anvil.settle_interval", "0s")
        .set("chains.solana.treasury", treasury.address().toBase58())
        .set("chains.solana.treasury_keypair_file", keypair.toString())
        .set("chains.solana.start_slot", stack.solana().client().finalizedSlot() + 1);
  }

  /** On each chain: so many payments for every CID (238 in all), and some for no CID (12). */
  private void payOnBothChains(int times, int invalid) {
    var subjects = new ArrayList<String>();
    Stream.generate(() -> cids).limit(times).forEach(subjects::addAll);
    Stream.generate(() -> NOT_A_CID).limit(invalid).forEach(subjects::add);
    evm.payBatch(subjects, TOKENS).forEach(payment -> paid.add(Long.toString(payment.id())));
    var transfer = payer.transfer(treasury.address(), LAMPORTS);
    paid.addAll(
        payer.sendAll(
            subjects.stream().map(it -> List.of(transfer, memo("HOLDFAST:1:pin:" + it))).toList()));
  }

  /** Each payment buys far longer than the test takes, so the period has no gap. */
  private static void assertOnePeriod(Api.Content content) {
    long evmSeconds = 16_384 * 86_400L / 1000;
    long solanaSeconds = 16_384 * 86_400L / 10;
    Instant first =
        content.payments().stream()
            .map(Api.Payment::time)
            .min(Comparator.naturalOrder())
            .orElseThrow();
    assertThat(content.paidUntil()).isEqualTo(first.plusSeconds(34 * (evmSeconds + solanaSeconds)));
  }

  /** The contract would ignore a repeat, so the items that were sent to it are counted too. */
  private void assertEveryEscrowWasSettledOnce() {
    String token = evm.deployment().token();
    assertThat(evm.wallet().send(evm.registry().escrowed(token))).isZero();
    assertThat(evm.wallet().send(evm.registry().earnings(token)))
        .isEqualTo(TOKENS.multiply(BigInteger.valueOf(238)))
        .isEqualTo(Evm.STARTING_TOKENS.subtract(evm.tokenBalance()));
    List<String> lengths = strings("SELECT substr(data, 75, 64) FROM evm_transaction");
    assertThat(lengths.stream().mapToLong(it -> Long.parseLong(it, 16)).sum()).isEqualTo(250);
    var sent = evm.anvil().call("eth_getTransactionCount", evm.operator().address(), "latest");
    assertThat(Integer.decode(sent.asString())).isEqualTo(lengths.size());
  }

  /** A refund's fee comes out of the refund, so the treasury is left with just what it earned. */
  private void assertEverySolanaRefundWentOutOnce() {
    assertThat(treasury.balance()).isEqualTo(SOL + 238 * LAMPORTS);
  }

  private long count(String rows) {
    return Long.parseLong(strings("SELECT count(*) FROM " + rows).getFirst());
  }

  private List<String> strings(String query) {
    return jdbi.withHandle(db -> db.select(query).mapTo(String.class).list());
  }
}

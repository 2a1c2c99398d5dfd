package dev.holdfast.acceptance;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static dev.holdfast.testchain.solana.Instructions.memo;
import static dev.holdfast.testchain.solana.Solana.LAMPORTS_PER_GIB_DAY;
import static dev.holdfast.testchain.solana.Solana.SOL;
import static dev.holdfast.testchain.solana.Solana.TOKEN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Api;
import dev.holdfast.testchain.Cli;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.solana.Solana;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.Comparator;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

@Tag("stack")
class SolanaTest {
  /** How many times the least billable size fits into a GiB. */
  private static final long SMALL_FILES_PER_GIB = 16_384;

  private final Stack stack = Stack.shared();
  private final Solana solana = stack.solana();
  private final String cid = stack.outsider().add(randomBytes(1000), "cid-version=1");
  private final Cli cli = Cli.of(stack.daemon());

  @Test
  void aSolanaPaymentPinsContentForTheTimePaid() {
    String signature = solana.pay(cid, LAMPORTS_PER_GIB_DAY / 100);

    Api.Content content = stack.awaitPinned(cid);

    Api.Payment payment = content.payments().getFirst();
    assertThat(payment.id()).isEqualTo(signature);
    assertThat(content.paidUntil())
        .isEqualTo(payment.time().plusSeconds(SMALL_FILES_PER_GIB * 864));
    assertThat(stack.gateway().get("/ipfs/" + cid).status()).isEqualTo(200);
    awaitPayment(signature, "accepted");
  }

  @Test
  void paymentsOnBothChainsMakeOnePeriod() {
    stack.evm().pay(cid, forDays(2));
    solana.payInToken(cid, TOKEN);

    Api.Content content =
        stack
            .daemon()
            .awaitContent(
                cid,
                it ->
                    it.payments().size() == 2
                        && it.payments().stream()
                            .allMatch(payment -> payment.status().equals("accepted")));

    var first = content.payments().stream().map(Api.Payment::time).min(Comparator.naturalOrder());
    assertThat(content.payments()).extracting(Api.Payment::chain).containsOnly("anvil", "solana");
    assertThat(content.paidUntil())
        .isEqualTo(first.orElseThrow().plus(Duration.ofDays(2 + SMALL_FILES_PER_GIB)));
  }

  @Test
  void aRejectedPaymentComesBackOnceThoughTheDaemonIsKilled() {
    var payer = solana.newPayer();
    long afterPaying = payer.balance() - SOL - 5_000;
    String signature = solana.pay(payer, "not-a-cid", SOL);

    stack.daemon().await("the refund to land", payer::balance, balance -> balance > afterPaying);
    stack.daemon().kill();
    stack.daemon().start();

    awaitPayment(signature, "refunded");
    assertThat(payer.balance() - afterPaying).isEqualTo(SOL - 10_000);
    assertThat(cli.run("ledger", "check").orFail().out()).contains("agrees with the chains");
  }

  @Test
  void aTransferWithoutAMemoIsListedAsUnmatched() {
    String signature =
        solana.payer().send(solana.payer().transfer(solana.treasury().address(), 1000));

    assertThat(awaitPayment(signature, "unmatched").path("reason").asString()).contains("no memo");
  }

  @Test
  void aQuotesSolanaPayUrlBuysTheTimeAskedFor() {
    String url =
        stack
            .api()
            .get("/v1/quote?days=30&cid=" + cid)
            .orFail()
            .json()
            .findValuesAsString("paymentUrl")
            .stream()
            .filter(it -> it.startsWith("solana:" + solana.treasury().address()))
            .findFirst()
            .orElseThrow();
    var request = Pattern.compile("amount=([\\d.]+)&label=\\w+&memo=(.+)").matcher(url);
    assertThat(request.find()).isTrue();
    long lamports = new BigDecimal(request.group(1)).movePointRight(9).longValueExact();

    solana
        .payer()
        .send(
            memo(URLDecoder.decode(request.group(2), UTF_8)),
            solana.payer().transfer(solana.treasury().address(), lamports));

    Api.Content content = stack.awaitPinned(cid);
    assertThat(Duration.between(content.payments().getFirst().time(), content.paidUntil()))
        .isBetween(Duration.ofDays(30), Duration.ofDays(30).plusMinutes(3));
  }

  @Test
  void theCommandLinePaysInSolAndInAToken() {
    for (String token : new String[] {"SOL", "TEST"}) {
      cli.run(
              "pin",
              cid,
              "--days=1",
              "--chain=solana",
              "--token=" + token,
              "--keypair=" + solana.fundedKeypair())
          .orFail();
    }

    Api.Content content = stack.api().content(cid);
    assertThat(content.state()).isEqualTo("pinned");
    assertThat(content.payments())
        .extracting(Api.Payment::amount)
        .containsExactlyInAnyOrder(BigInteger.valueOf(611), BigInteger.valueOf(61_036));
  }

  private JsonNode awaitPayment(String id, String status) {
    return stack
        .daemon()
        .await(
            "the payment to be " + status,
            () -> stack.api().get("/v1/payments/solana/" + id).orFail().json(),
            payment -> payment.path("status").asString().equals(status));
  }
}

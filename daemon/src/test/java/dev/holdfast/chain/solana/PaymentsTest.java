package dev.holdfast.chain.solana;

import static dev.holdfast.chain.solana.FollowedTreasury.CID;
import static dev.holdfast.chain.solana.FollowedTreasury.PIN;
import static dev.holdfast.chain.solana.FollowedTreasury.SOL_PRICE;
import static dev.holdfast.testchain.FaultProxy.rpc;
import static dev.holdfast.testchain.solana.Instructions.memo;
import static dev.holdfast.testchain.solana.Instructions.relayed;
import static dev.holdfast.testchain.solana.Solana.SOL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.chain.solana.FollowedTreasury.Row;
import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.JournalEntry.Paid;
import dev.holdfast.ledger.quote.Terms;
import dev.holdfast.testchain.solana.Format;
import dev.holdfast.testchain.solana.Instructions;
import dev.holdfast.testchain.solana.Mint;
import dev.holdfast.testchain.solana.SolanaWallet;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.p2p.solanaj.core.Account;
import org.p2p.solanaj.core.PublicKey;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Which transactions are payments, and of how much. */
@Tag("stack")
class PaymentsTest {
  @AutoClose private final FollowedTreasury rig = new FollowedTreasury();
  private final SolanaWallet payer = rig.payer;
  private final PublicKey treasury = rig.treasury.address();

  @Test
  void aTransferWithAMemoIsAFinalPaymentAtItsBlocksTime() {
    String id = rig.pay(SOL_PRICE);

    var payments = rig.follow();

    var time =
        Instant.ofEpochSecond(rig.client.call("getTransaction", id).path("blockTime").asLong());
    String from = payer.address().toBase58();
    var gibDay = BigInteger.valueOf(86_400L << 30);
    assertThat(payments)
        .containsExactly(
            new Row(
                id, "pin", from, from, DatedPrices.SOL, SOL_PRICE, gibDay, time, "escrowed", null));
    assertThat(rig.state().progress().finalPosition()).isEqualTo(1);
    assertThat(rig.state().error()).isNull();
  }

  @Test
  void theMemoSaysWhatAPaymentIsFor() {
    for (String purpose :
        List.of("parse:ipfs://" + CID, "deposit:" + payer.address(), "pin:not-a-cid\0")) {
      payer.send(rig.sol(1000), memo("HOLDFAST:1:" + purpose));
    }

    assertThat(rig.follow()).extracting(Row::kind).containsExactly("parse", "deposit", "invalid");
  }

  @Test
  void everyFormatAndMemoProgramCountsAtTheTopLevelAndInside() {
    var sent = new ArrayList<String>();
    for (Format format : List.of(Format.LEGACY, payer.lookupTable(treasury), Format.V1)) {
      for (String program : Instructions.MEMO_PROGRAMS) {
        sent.add(payer.send(format, rig.sol(1000), memo(PIN, program)));
        sent.add(payer.send(format, relayed(rig.sol(1000)), relayed(memo(PIN, program))));
      }
    }

    assertThat(rig.follow())
        .allMatch(it -> it.kind().equals("pin") && it.amount() == 1000)
        .extracting(Row::id)
        .isEqualTo(sent);
  }

  @Test
  void tokensOfBothProgramsCountHoweverTheyAreSent() {
    var expected = new ArrayList<String>();
    for (PublicKey program : List.of(Mint.TOKEN, Mint.TOKEN_2022)) {
      Mint mint = rig.list(rig.newMint(program));
      PublicKey account = mint.accountOf(treasury);
      payer.send(mint.open(payer.address(), treasury), rig.token(mint, 5), memo(PIN));
      payer.send(mint.transfer(payer.address(), account, 2), rig.token(mint, 3), memo(PIN));
      payer.send(
          payer.lookupTable(account, mint.address()), relayed(rig.token(mint, 5)), memo(PIN));
      expected.addAll(Collections.nCopies(3, mint.address().toBase58()));
    }

    assertThat(rig.follow())
        .allMatch(it -> it.kind().equals("pin") && it.amount() == 5)
        .allMatch(it -> it.refundTo().equals(payer.address().toBase58()))
        .extracting(Row::token)
        .isEqualTo(expected);
  }

  @Test
  void anyTokenAccountOfTheTreasuryIsFollowedAndAnIdleOneCostsNoCall() {
    Mint mint = rig.accept(rig.newMint(Mint.TOKEN));
    PublicKey other = payer.createTokenAccount(mint, treasury);
    rig.follow();
    rig.proxy.forgetCalls();
    rig.follow();
    assertThat(rig.proxy.count(rpc("getSignaturesForAddress"))).isEqualTo(2);

    String id = payer.send(mint.transfer(payer.address(), other, 9), memo(PIN));

    assertThat(rig.follow()).extracting(Row::id, Row::amount).containsExactly(tuple(id, 9L));
  }

  @Test
  void theAmountIsWhatArrives() {
    Mint taxed = rig.accept(payer.createMintWithFee(100, 1_000_000));
    payer.send(rig.token(taxed, 10_000), memo(PIN));
    payer.send(
        rig.sol(300), rig.sol(400), payer.transfer(new Account().getPublicKey(), SOL), memo(PIN));

    assertThat(rig.follow()).extracting(Row::amount).containsExactly(9_900L, 700L);
  }

  @Test
  void oneMemoWithTwoAssetsMakesTwoPayments() {
    Mint mint = rig.accept(rig.newMint(Mint.TOKEN));
    String signature = payer.send(rig.sol(1000), rig.token(mint, 7), memo(PIN));

    assertThat(rig.follow())
        .extracting(Row::id, Row::kind, Row::amount)
        .containsExactly(
            tuple(signature + ".SOL", "pin", 1000L),
            tuple(signature + "." + mint.address(), "pin", 7L));
  }

  @Test
  void transfersThatDoNotSayWhatTheyAreForAreListedWithTheReason() {
    Mint unlisted = rig.newMint(Mint.TOKEN);
    payer.send(rig.sol(1000));
    payer.send(rig.sol(1000), memo("thanks"));
    payer.send(rig.sol(1000), memo(PIN), relayed(memo(PIN)));
    payer.send(rig.sol(1000), memo("HOLDFAST:1:deposit:me"));
    payer.send(unlisted.open(payer.address(), treasury), rig.token(unlisted, 5), memo(PIN));

    assertThat(rig.follow())
        .allMatch(it -> it.status().equals("unmatched"))
        .extracting(Row::reason)
        .zipSatisfy(
            List.of("no memo", "memo is not HOLDFAST", "2 memos", "wallet", "not accepted"),
            (reason, expected) -> assertThat(reason).contains(expected));
  }

  @Test
  void aFailedTransactionCountsForNothingEvenIfTheListHidesItsError() {
    payer.sendUnchecked(rig.sol(1000), memo(PIN), rig.sol(100 * SOL));
    assertThat(rig.follow()).isEmpty();

    rig.proxy
        .when(rpc("getSignaturesForAddress"))
        .intercept(
            (_, node) -> {
              JsonNode list = node.get();
              list.forEach(entry -> ((ObjectNode) entry).putNull("err"));
              return list;
            });

    assertThat(rig.follow()).isEmpty();
    assertThat(rig.proxy.count(rpc("getTransaction"))).isOne();
  }

  @Test
  void theOperatorsOwnTransfersAreNotPayments() {
    rig.treasury.send(rig.treasury.transfer(payer.address(), 1000));
    rig.treasury.send(rig.treasury.transfer(treasury, 1000), memo(PIN));
    payer.sponsor(rig.treasury, rig.sol(1000));
    payer.send(rig.sol(0), memo(PIN));

    assertThat(rig.follow()).isEmpty();
  }

  @Test
  void thePayerIsWhoseMoneyItWasNotWhoPaidTheFee() {
    var sponsor = SolanaWallet.funded(rig.client, SOL);
    sponsor.sponsor(payer, rig.sol(1000), memo(PIN));

    assertThat(rig.follow()).extracting(Row::payer).containsExactly(payer.address().toBase58());
  }

  @Test
  void aPaymentKeepsThePriceOfItsTime() {
    String early = rig.pay(1000);
    Instant change = rig.follow().getFirst().time().plusSeconds(1);
    var prices =
        List.of(
            Map.of("from", "2020-01-01", "price", SOL_PRICE),
            Map.of("from", change.toString(), "price", SOL_PRICE / 2));
    rig.set("tokens", List.of(Map.of("symbol", "SOL", "prices", prices)));
    rig.runUntil("the new price", () -> !rig.state().progress().readThrough().isBefore(change));

    String late = rig.pay(500);
    rig.follow();

    assertThat(rig.payment(late).credit()).isEqualTo(rig.payment(early).credit());
    assertThat(rig.chain().history())
        .extracting(it -> ((Paid) it.fact()).credit().value())
        .containsOnly(rig.payment(early).credit());
  }

  @Test
  void aTransferUnderTheMinimumOfItsTimeBuysNothing() {
    String earlier = rig.pay(999);
    Instant from = rig.follow().getFirst().time().plusSeconds(1);
    rig.set(
        "tokens",
        List.of(
            Map.of(
                "symbol",
                "SOL",
                "prices",
                List.of(
                    Map.of("from", "2020-01-01", "price", 5),
                    Map.of("from", from.toString(), "price", 5, "minimum", 1000)))));
    rig.runUntil(
        "the chain to reach the new price",
        () -> rig.state().progress().readThrough().isAfter(from));
    String tooLittle = rig.pay(999);
    String enough = rig.pay(1000);

    String deposit =
        rig.payer.send(rig.sol(999), memo("HOLDFAST:1:deposit:" + rig.payer.address().toBase58()));

    assertThat(rig.follow())
        .extracting(Row::id, row -> row.credit().signum())
        .containsExactly(
            tuple(earlier, 1), tuple(tooLittle, 0), tuple(enough, 1), tuple(deposit, 1));
    assertThat(rig.payment(tooLittle).kind()).isEqualTo("pin");
    Terms terms = rig.chain().terms();
    assertThat(terms.tokens().getFirst().amountFor(ByteSeconds.of(1, 1))).isEqualTo(1000);
    assertThat(
            new PublicTreasury(terms, RpcUrl.parse(rig.client.url()), Clock.systemUTC()).history())
        .as("as a stranger reads it")
        .extracting(it -> ((JournalEntry.Paid) it.fact()).credit().value().signum())
        .containsExactly(1, 0, 1, 1);
  }
}

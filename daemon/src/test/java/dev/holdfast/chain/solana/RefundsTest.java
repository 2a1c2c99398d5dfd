package dev.holdfast.chain.solana;

import static dev.holdfast.chain.solana.FollowedTreasury.FEE;
import static dev.holdfast.chain.solana.FollowedTreasury.PIN;
import static dev.holdfast.chain.solana.FollowedTreasury.SOL_PRICE;
import static dev.holdfast.chain.solana.FollowedTreasury.TOKEN_PRICE;
import static dev.holdfast.testchain.FaultProxy.rpc;
import static dev.holdfast.testchain.solana.Instructions.memo;
import static dev.holdfast.testchain.solana.Solana.SOL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.holdfast.chain.solana.FollowedTreasury.Row;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.testchain.RpcInterceptor.Refusal;
import dev.holdfast.testchain.solana.Mint;
import dev.holdfast.testchain.solana.SolanaWallet;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.p2p.solanaj.core.Account;
import org.p2p.solanaj.core.PublicKey;
import org.p2p.solanaj.utils.Base58;

/** What goes back to the payer of a rejected payment, and what counts as having gone back. */
@Tag("stack")
class RefundsTest {
  @AutoClose private final FollowedTreasury rig = new FollowedTreasury();
  private final SolanaWallet payer = rig.payer;
  private final SolanaWallet treasury = rig.treasury;

  @Test
  void solGoesBackLessTheFeeAndCostsTheOperatorNothing() {
    String id = rig.reject(rig.pay(1_000_000));
    long before = payer.balance();

    rig.awaitRefunded(id);

    assertThat(payer.balance() - before).isEqualTo(1_000_000 - FEE);
    assertThat(treasury.balance()).isEqualTo(SOL);
    assertThat(rig.chain().history())
        .extracting(it -> it.fact().getClass().getSimpleName(), it -> it.fact().id())
        .containsExactly(tuple("Paid", id), tuple("Refunded", id));
  }

  @Test
  void tokensGoBackLessTheFeeAtTheOperatorsOwnRate() {
    for (PublicKey program : List.of(Mint.TOKEN, Mint.TOKEN_2022)) {
      Mint mint = rig.accept(rig.newMint(program));
      String id = rig.reject(payer.send(rig.token(mint, 50_000), memo(PIN)));

      rig.awaitRefunded(id);

      assertThat(treasury.balance(mint)).isEqualTo(FEE * TOKEN_PRICE / SOL_PRICE);
    }
  }

  @Test
  void aTokenThatWithholdsAFeeStillCountsAsRefunded() {
    Mint taxed = rig.accept(payer.createMintWithFee(100, 100_000));

    rig.awaitRefunded(rig.reject(payer.send(rig.token(taxed, 100_000), memo(PIN))));

    assertThat(payer.balance(taxed)).isEqualTo(97_000 - 970);
  }

  @Test
  void aPaymentFromLongBeforeThisDatabaseIsNotSentBack() {
    String old = rig.reject(rig.pay(1_000_000));
    rig.events()
        .jdbi()
        .useHandle(
            db ->
                db.execute(
                    "UPDATE chain_event SET time = time - interval '2 hours' WHERE payment_id = ?",
                    old));

    rig.awaitRefunded(rig.reject(rig.pay(2_000_000)));

    assertThat(rig.refund(old, "event_id")).isEmpty();
    assertThat(treasury.balance()).isEqualTo(SOL + 1_000_000);
  }

  @Test
  void dustStaysOwedAndHoldsUpNoOtherRefund() {
    String dust = rig.reject(rig.pay(5_000));
    String barelyMore = rig.reject(rig.pay(5_001));

    rig.awaitRefunded(barelyMore);

    assertThat(rig.refund(dust, "obstacle")).contains("no more than the fee");
    assertThat(treasury.balance()).isEqualTo(SOL + 5_000);
  }

  @Test
  void aRefundBelowRentWaitsUntilThePayersAccountExistsAgain() {
    String id = rig.reject(rig.pay(100_000));
    payer.send(payer.transfer(new Account().getPublicKey(), payer.balance() - 5_000));
    rig.runUntil(
        "an obstacle", () -> rig.refund(id, "obstacle").contains("recipient with less SOL"));

    rig.client.airdrop(payer.address(), SOL);
    rig.awaitRefunded(id);

    assertThat(payer.balance()).isEqualTo(SOL + 100_000 - FEE);
    assertThat(rig.refund(id, "attempts")).isEqualTo("1");
  }

  @Test
  void aTokenRefundWaitsForAnAccountThatCanReceiveIt() {
    Mint mint = rig.accept(payer.createMint(new Account(), Mint.TOKEN, 6, 50_000));
    String id =
        rig.reject(
            payer.send(
                rig.token(mint, 50_000),
                memo(PIN),
                mint.close(mint.accountOf(payer.address()), payer.address())));
    rig.runUntil("an obstacle", () -> rig.refund(id, "obstacle").contains("no account"));
    payer.send(
        mint.open(payer.address(), payer.address()),
        mint.freeze(payer.address(), mint.accountOf(payer.address())));

    payer.createTokenAccount(mint, payer.address());
    rig.awaitRefunded(id);

    assertThat(payer.balance(mint)).isEqualTo(48_000);
  }

  @Test
  void aRefundWaitsWhileTheTreasuryCannotAffordIt() {
    String id = rig.reject(rig.pay(2 * SOL));
    treasury.send(treasury.transfer(new Account().getPublicKey(), 2 * SOL));
    rig.runUntil("an obstacle", () -> rig.refund(id, "obstacle").contains("balance is too low"));

    rig.client.airdrop(treasury.address(), 2 * SOL);

    rig.awaitRefunded(id);
  }

  @Test
  void moneyFromAnAccountThatDidNotSignIsNeverSentBackAutomatically() {
    Mint mint = rig.accept(rig.newMint(Mint.TOKEN));
    var delegate = SolanaWallet.funded(rig.client, SOL);
    payer.send(mint.approve(payer.address(), delegate.address(), 50_000));
    var transfer =
        mint.transferFrom(
            payer.address(), delegate.address(), mint.accountOf(treasury.address()), 50_000);
    String id = rig.reject(delegate.send(transfer, memo(PIN)));
    rig.runUntil("an obstacle", () -> rig.refund(id, "obstacle").contains("did not sign"));
    assertThat(treasury.balance(mint)).isEqualTo(50_000);

    treasury.send(
        mint.transfer(treasury.address(), mint.accountOf(payer.address()), 50_000),
        memo("HOLDFAST:1:refund:" + id));

    rig.awaitRefunded(id);
  }

  @Test
  void withoutAKeyARefundIsOwedUntilTheOperatorSendsItByHand() {
    rig.set("treasury_keypair_file", null);
    String id = rig.reject(rig.pay(1_000_000));
    var decisions = new Decisions(rig.events().jdbi());
    assertThat(rig.chain().settler(rig.events().jdbi())).isEmpty();
    assertThat(decisions.pending(rig.chain().name(), 10)).hasSize(1);

    refundByHand(id, payer.address(), 1_000_000);
    refundByHand(id, payer.address(), 1_000_000);

    assertThat(rig.follow()).extracting(Row::status).containsExactly("refunded");
    assertThat(decisions.pending(rig.chain().name(), 10)).isEmpty();
  }

  @Test
  void anUnmatchedTransferIsRefundedOnlyByHand() {
    String id = rig.reject(payer.send(rig.sol(1_000_000)));
    rig.turnSender();
    assertThat(rig.refund(id, "attempts")).isEmpty();

    refundByHand(id, payer.address(), 995_000);

    assertThat(rig.follow()).extracting(Row::status).containsExactly("refunded");
  }

  @Test
  void aRefundsMemoAloneCancelsNothing() {
    String id = rig.pay(10_000_000);
    var stranger = SolanaWallet.funded(rig.client, SOL);
    var claim = memo("HOLDFAST:1:refund:" + id);
    stranger.send(
        stranger.transfer(payer.address(), 10_000_000),
        stranger.transfer(treasury.address(), 0),
        claim);
    refundByHand(id, payer.address(), 9_994_999);
    refundByHand(id, stranger.address(), 10_000_000);
    treasury.send(
        treasury.transfer(payer.address(), 1),
        treasury.transfer(stranger.address(), 10_000_000),
        claim);
    treasury.sendUnchecked(
        treasury.transfer(payer.address(), 10_000_000),
        claim,
        treasury.transfer(payer.address(), 9 * SOL));
    refundByHand(Base58.encode(new byte[64]), payer.address(), 10_000_000);
    refundByHand(id + ".\0", payer.address(), 10_000_000);

    assertThat(rig.follow()).extracting(Row::status).containsExactly("escrowed");
    assertThat(rig.state().error()).isNull();
  }

  @Test
  void aRefundThatIsReadBeforeItsPaymentWaitsForIt() {
    String id = rig.pay(1_000_000);
    refundByHand(id, payer.address(), 1_000_000);
    rig.proxy
        .when(rpc("getTransaction"))
        .intercept((params, node) -> params.get(0).asString().equals(id) ? null : node.get());
    assertThat(rig.follow()).isEmpty();

    rig.proxy.heal();

    assertThat(rig.follow()).extracting(Row::status).containsExactly("refunded");
  }

  @Test
  void aRefundWaitsForAPaymentThatHasNotEvenBeenListed() {
    Mint mint = rig.accept(rig.newMint(Mint.TOKEN));
    String id = payer.send(rig.token(mint, 500), memo(PIN));
    treasury.send(
        mint.transfer(treasury.address(), mint.accountOf(payer.address()), 500),
        memo("HOLDFAST:1:refund:" + id));
    rig.proxy
        .when(rpc("getTransaction"))
        .intercept((params, node) -> params.get(0).asString().equals(id) ? null : node.get());
    rig.proxy
        .when(rpc("getSignaturesForAddress"))
        .intercept(
            (params, node) -> {
              if (!params.get(0).asString().equals(treasury.address().toBase58())) {
                throw new Refusal(-32005, "Node is behind");
              }
              return node.get();
            });
    assertThat(rig.follow()).isEmpty();

    rig.proxy.heal();

    assertThat(rig.follow()).extracting(Row::status).containsExactly("refunded");
  }

  @Test
  void aRefundThatCouldNotBeSentIsDroppedOnceItsPaymentIsAccepted() {
    String id = rig.reject(rig.pay(100_000));
    payer.send(payer.transfer(new Account().getPublicKey(), payer.balance() - 5_000));
    rig.runUntil(
        "an obstacle", () -> rig.refund(id, "obstacle").contains("recipient with less SOL"));

    rig.overturn(id);
    rig.client.airdrop(payer.address(), SOL);
    rig.skip(Duration.ofHours(1));
    rig.awaitRefunded(rig.reject(rig.pay(200_000)));

    assertThat(rig.payment(id).status()).isEqualTo("accepted");
    assertThat(treasury.balance()).isEqualTo(SOL + 100_000);
  }

  @Test
  void aRejectionStandsWhileItsRefundMayLand() {
    String id = rig.reject(rig.pay(1_000_000));
    rig.proxy.when(rpc("sendTransaction")).cut();
    rig.runUntil("a signed refund", () -> !rig.refund(id, "signed").isEmpty());

    rig.overturn(id);
    assertThat(rig.payment(id).status()).isEqualTo("escrowed");

    rig.proxy.heal();
    rig.awaitRefunded(id);
  }

  private void refundByHand(String id, PublicKey to, long lamports) {
    treasury.send(treasury.transfer(to, lamports), memo("HOLDFAST:1:refund:" + id));
  }
}

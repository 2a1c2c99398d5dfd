package dev.holdfast.chain.solana;

import static dev.holdfast.chain.solana.FollowedTreasury.CID;
import static dev.holdfast.testchain.FaultProxy.rpc;
import static dev.holdfast.testchain.solana.Solana.SOL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.chain.solana.FollowedTreasury.Row;
import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.ledger.quote.Terms;
import dev.holdfast.platform.text.TextFile;
import dev.holdfast.testchain.RpcInterceptor.Refusal;
import dev.holdfast.testchain.solana.Mint;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("stack")
class SolanaPayerTest {
  @AutoClose private final FollowedTreasury rig = new FollowedTreasury();
  @TempDir private Path directory;

  @Test
  void paysInEveryListedAsset() {
    rig.accept(rig.newMint(Mint.TOKEN));
    rig.accept(rig.newMint(Mint.TOKEN_2022));
    List<Terms.Token> tokens = rig.chain().terms().tokens();

    List<String> ids = tokens.stream().map(token -> pay(token, 1234)).toList();

    assertThat(rig.follow())
        .allMatch(it -> it.kind().equals("parse") && it.amount() == 1234)
        .extracting(Row::id)
        .isEqualTo(ids);
    assertThat(tokens).extracting(Terms.Token::decimals).containsExactly(9, 6, 6);
  }

  @Test
  void saysWhyItCannotPayAndSendsNothing() {
    rig.accept(rig.newMint(Mint.TOKEN));
    rig.list(rig.newMint(Mint.TOKEN));
    List<Terms.Token> tokens = rig.chain().terms().tokens();

    assertThatThrownBy(() -> pay(tokens.get(0), 100 * SOL))
        .hasMessageContaining("balance is too low");
    assertThatThrownBy(() -> pay(tokens.get(1), 100 * SOL))
        .hasMessageContaining("balance is too low");
    assertThatThrownBy(() -> pay(tokens.get(2), 1)).hasMessageContaining("operator has no account");
    assertThat(rig.proxy.count(rpc("sendTransaction"))).isZero();
  }

  @Test
  void paysOnceThoughTheAnswerIsLost() {
    rig.proxy
        .when(rpc("sendTransaction"))
        .intercept(
            (_, node) -> {
              var _ = node.get();
              throw new Refusal(-32603, "gone");
            });

    String id = pay(rig.chain().terms().tokens().getFirst(), 1000);

    assertThat(rig.follow()).extracting(Row::id).containsExactly(id);
  }

  @Test
  void saysSoIfThePaymentNeverLands() {
    rig.proxy.when(rpc("sendTransaction")).intercept((params, _) -> params.stringNode("accepted"));

    assertThatThrownBy(() -> pay(rig.chain().terms().tokens().getFirst(), 1000))
        .hasMessageContaining("Nothing was paid");
  }

  @Test
  void aSolanaPayUrlGivesWholeTokensAndTheMemo() {
    Mint mint = rig.accept(rig.newMint(Mint.TOKEN));
    var pin = new Purpose.Pin(CID, false);

    var urls =
        rig.chain().terms().tokens().stream()
            .map(
                token -> rig.chain().paymentUrl(token, BigInteger.valueOf(100), pin).orElseThrow());

    String start = "solana:" + rig.treasury.address() + "?amount=";
    String end = "&label=Holdfast&memo=HOLDFAST%3A1%3Apin%3A" + CID;
    assertThat(urls)
        .containsExactly(
            start + "0.0000001" + end, start + "0.0001&spl-token=" + mint.address() + end);
  }

  private String pay(Terms.Token token, long amount) {
    var keypair = Keypair.parse(TextFile.read(rig.payer.save(directory.resolve("payer.json"))));
    return new SolanaPayer(keypair, RpcUrl.parse(rig.proxy.url()), rig.chain().terms())
        .pay(
            new Purpose.Pin(CID, true),
            token,
            BigInteger.valueOf(amount),
            ByteSeconds.ZERO,
            _ -> {});
  }
}

package dev.holdfast.chain.solana;

import static java.util.Objects.requireNonNull;

import dev.holdfast.chain.rpc.HttpRpc;
import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.chain.source.Payer;
import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.ledger.quote.Terms;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/** Pays a treasury from a keypair. It signs once, so it never pays twice. */
public final class SolanaPayer implements Payer {
  private static final long PRIORITY_FEE = 5_000;
  private static final Duration POLL = Duration.ofMillis(400);

  /** Long enough for a blockhash to expire, and for that to become final. */
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final SolanaRpc rpc;
  private final Keypair keypair;
  private final String treasury;

  public SolanaPayer(Keypair keypair, RpcUrl node, Terms terms) {
    this.rpc = new SolanaRpc(new HttpRpc(node, Duration.ofSeconds(20)));
    this.keypair = keypair;
    this.treasury = Addresses.parse(requireNonNull(terms.treasury()));
  }

  /** Without a program of ours, nothing on the chain can enforce {@code least}. */
  @Override
  public String pay(
      Purpose.Pin pin,
      Terms.Token token,
      BigInteger amount,
      ByteSeconds least,
      Consumer<String> progress) {
    if (amount.signum() <= 0 || amount.bitLength() > (token.isNative() ? 63 : 64)) {
      throw new IllegalStateException("no Solana transfer can carry " + amount + " base units");
    }
    var transfer = new Transfer(route(token), amount, Memo.of(pin), PRIORITY_FEE);
    SignedTransaction signed = keypair.sign(transfer, rpc.blockhash());
    Optional<String> failure = rpc.rehearse(signed);
    if (failure.isPresent()) {
      throw new IllegalStateException(
          "%s cannot pay: %s. Nothing was sent.".formatted(keypair, failure.get()));
    }
    progress.accept("Sending " + signed.signature());
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    String lastProblem = "it is not confirmed";
    while (System.nanoTime() - deadline < 0) {
      try {
        if (offer(signed)) {
          return signed.signature();
        }
      } catch (Outage e) {
        lastProblem = Outage.describe(e);
      }
      Pause.of(POLL);
    }
    throw new IllegalStateException(
        "cannot tell whether %s landed (%s). Look it up before paying again."
            .formatted(signed.signature(), lastProblem));
  }

  /** Whether the transaction is confirmed. Sends it if the node does not know it. */
  private boolean offer(SignedTransaction signed) {
    SolanaRpc.Tip tip = rpc.tip();
    SolanaRpc.Status status = rpc.status(signed.signature(), tip.absoluteSlot()).orElse(null);
    if (status == null) {
      if (tip.blockHeight() > signed.lastValidHeight()) {
        throw new IllegalStateException(
            "the transaction expired before it landed. Nothing was paid; run the command again.");
      }
      rpc.send(signed);
      return false;
    }
    if (status.isConfirmed() && status.err() != null) {
      throw new IllegalStateException(
          signed.signature()
              + " failed on the chain. Only its fee was paid; run the command again.");
    }
    return status.isConfirmed();
  }

  private Transfer.Route route(Terms.Token token) {
    if (token.isNative()) {
      return new Transfer.Sol(keypair.address(), treasury);
    }
    Mint mint = rpc.mint(Addresses.parse(token.address()));
    var from =
        rpc.holdings(keypair.address(), mint)
            .source()
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        keypair + " holds no " + token.symbol() + "; send it some first"));
    var to =
        rpc.holdings(treasury, mint)
            .destination(mint.associatedAccount(treasury))
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "the operator has no account for "
                            + token.symbol()
                            + " yet; pay in another token"));
    return new Transfer.Token(mint, keypair.address(), from.address(), to.address());
  }
}

package dev.holdfast.chain.evm;

import static java.util.Objects.requireNonNull;

import dev.holdfast.chain.source.Payer;
import dev.holdfast.contracts.IERC20Metadata;
import dev.holdfast.contracts.PinRegistry;
import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.ledger.quote.Terms;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Consumer;

/** Pays a registry, and takes overdue payments back from it. */
public final class EvmPayer implements Payer {
  private static final int ESCROWED = 1;
  private static final int ACCEPTED = 2;

  private final EvmWallet wallet;
  private final String registry;

  public EvmPayer(EvmWallet wallet, String registry) {
    this.wallet = wallet;
    this.registry = registry;
  }

  public EvmPayer(EvmWallet wallet, Terms terms) {
    this(wallet, requireNonNull(terms.registry()));
    if (!Objects.equals(terms.chainId(), wallet.chainId())) {
      throw new IllegalStateException(
          "the RPC URL is for chain %d, but %s is chain %d"
              .formatted(wallet.chainId(), terms.name(), terms.chainId()));
    }
  }

  @Override
  public String pay(
      Purpose.Pin pin,
      Terms.Token token,
      BigInteger amount,
      ByteSeconds least,
      Consumer<String> progress) {
    BigInteger balance =
        token.isNative()
            ? wallet.node().balance(wallet.address())
            : Web3jBridge.run(
                "reading the balance failed",
                wallet.erc20(token.address()).balanceOf(wallet.address()));
    if (balance.compareTo(amount) < 0) {
      throw new IllegalStateException(
          "%s holds %s and needs %s"
              .formatted(wallet.address(), token.format(balance), token.format(amount)));
    }
    if (!token.isNative()) {
      approve(token, amount, progress);
    }
    progress.accept("Paying " + token.format(amount));
    return wallet.send(
        "the payment",
        wallet
            .registry(registry)
            .pinWith(
                pin.cid().toString(),
                token.address(),
                amount,
                pin.parse(),
                wallet.address(),
                least.value(),
                token.isNative() ? amount : BigInteger.ZERO));
  }

  private void approve(Terms.Token token, BigInteger amount, Consumer<String> progress) {
    IERC20Metadata erc20 = wallet.erc20(token.address());
    BigInteger allowed =
        Web3jBridge.run(
            "reading the allowance failed", erc20.allowance(wallet.address(), registry));
    if (allowed.compareTo(amount) >= 0) {
      return;
    }
    progress.accept("Approving " + token.format(amount));
    if (allowed.signum() > 0) {
      // USDT and STORJ refuse to change one non-zero allowance into another.
      wallet.send("resetting the approval", erc20.approve(registry, BigInteger.ZERO));
    }
    wallet.send("the approval", erc20.approve(registry, amount));
  }

  /** A refund that was made. One that was not {@code delivered} waits to be claimed. */
  public record Refund(
      String id,
      String token,
      BigInteger amount,
      String refundTo,
      String transaction,
      boolean delivered) {}

  /**
   * Sends an escrowed payment back to its refund address. Any wallet may.
   *
   * @throws IllegalStateException if it is not due, saying why
   */
  public Refund refund(BigInteger id) {
    PinRegistry.Payment payment = new Registry(wallet.node(), registry).payment(id);
    switch (payment.status.intValue()) {
      case 0 -> throw new IllegalStateException("there is no payment " + id + " on this chain");
      case ESCROWED -> {}
      case ACCEPTED ->
          throw new IllegalStateException(
              "payment " + id + " was accepted: its content was pinned");
      default -> throw new IllegalStateException("payment " + id + " has already been refunded");
    }
    Instant due = Instant.ofEpochSecond(payment.refundableAt.longValueExact());
    if (wallet.node().head().time().isBefore(due)) {
      throw new IllegalStateException(
          "payment " + id + " can be taken back from " + due + ", unless it is accepted first");
    }
    var receipt = Web3jBridge.run("the refund failed", wallet.registry(registry).refund(id));
    return new Refund(
        id.toString(),
        EvmAddress.of(payment.token),
        payment.amount,
        EvmAddress.of(payment.refundTo),
        receipt.getTransactionHash(),
        PinRegistry.getRefundOwedEvents(receipt).isEmpty());
  }
}

package dev.holdfast.chain.solana;

import java.math.BigInteger;

/** Works out the transfer that returns a payment, so that refunds cost the operator nothing. */
record RefundPlanner(SolanaRpc rpc, SolanaSettings settings) {
  /** The refund cannot be sent, for a reason that a person may be able to remove. */
  static final class Obstacle extends RuntimeException {
    private final boolean lasting;

    Obstacle(String reason, boolean lasting) {
      super(reason);
      this.lasting = lasting;
    }

    boolean isLasting() {
      return lasting;
    }
  }

  Transfer plan(RefundablePayment payment, int earlierAttempts) {
    if (!payment.source().equals(payment.signer())) {
      // A smart wallet's vault and an exchange's pool look alike, and only one is the payer's.
      throw new Obstacle(
          "the money came from %s, which did not sign; refund it by hand to that address or to %s"
              .formatted(payment.source(), payment.signer()),
          true);
    }
    long priorityFee =
        Math.min(
            settings.priorityFee() << Math.min(earlierAttempts, 30), settings.maxPriorityFee());
    while (priorityFee > 0 && remainder(payment, priorityFee).signum() <= 0) {
      priorityFee /= 2;
    }
    BigInteger amount = remainder(payment, priorityFee);
    if (amount.signum() <= 0) {
      throw new Obstacle("the payment is no more than the fee for returning it", true);
    }
    return new Transfer(
        route(payment), amount, new Memo(Memo.Action.REFUND, payment.id()), priorityFee);
  }

  private BigInteger remainder(RefundablePayment payment, long priorityFee) {
    return payment
        .amount()
        .subtract(
            settings
                .prices()
                .feeIn(payment.asset(), Transfer.BASE_FEE + priorityFee, payment.time()));
  }

  /** Never opens a token account: its owner could close it, keep the rent and do that again. */
  private Transfer.Route route(RefundablePayment payment) {
    if (payment.asset().equals(DatedPrices.SOL)) {
      return new Transfer.Sol(settings.treasury(), payment.source());
    }
    Mint mint = rpc.mint(payment.asset());
    var to =
        rpc.holdings(payment.source(), mint)
            .destination(mint.associatedAccount(payment.source()))
            .orElseThrow(
                () -> new Obstacle("the payer has no account that can receive this token", false));
    var from =
        rpc.holdings(settings.treasury(), mint)
            .source()
            .orElseThrow(
                () -> new Obstacle("the treasury has no account that can send this token", false));
    return new Transfer.Token(mint, settings.treasury(), from.address(), to.address());
  }
}

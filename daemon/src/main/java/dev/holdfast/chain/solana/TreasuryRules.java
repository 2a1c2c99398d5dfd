package dev.holdfast.chain.solana;

import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.JournalEntry.Paid;
import dev.holdfast.ledger.journal.Purpose;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What a transaction means to one treasury. Pure, so that a stranger reaches the same ledger. */
record TreasuryRules(String treasury, DatedPrices prices) {
  /**
   * One payment for each asset in which the treasury gained. They share the memo, so paying in two
   * assets at once buys what two transactions would.
   */
  List<Paid> payments(LandedTransaction transaction, Instant time) {
    if (transaction.failed() || isHousekeeping(transaction)) {
      return List.of();
    }
    List<String> gained =
        transaction.changes().keySet().stream()
            .filter(asset -> transaction.change(asset, treasury).signum() > 0)
            .toList();
    long accepted =
        gained.stream().filter(asset -> prices.priceAt(asset, time).isPresent()).count();
    return gained.stream()
        .map(asset -> payment(transaction, asset, prices.tariffAt(asset, time), accepted == 1))
        .toList();
  }

  /** The id of the payment that the treasury says it is returning. */
  Optional<String> claimedRefund(LandedTransaction transaction) {
    if (transaction.failed()
        || !transaction.signers().contains(treasury)
        || transaction.memos().size() != 1) {
      return Optional.empty();
    }
    return Memo.parse(transaction.memos().getFirst())
        .filter(memo -> memo.action() == Memo.Action.REFUND)
        .map(Memo::argument);
  }

  /** Whether the treasury sent the whole amount back, less at most the transaction's fee. */
  boolean repays(LandedTransaction refund, RefundablePayment payment) {
    String asset = payment.asset();
    BigInteger due = payment.amount().subtract(prices.feeIn(asset, refund.fee(), payment.time()));
    return refund.change(asset, treasury).negate().compareTo(due) >= 0
        && Stream.of(payment.source(), payment.signer())
            .anyMatch(wallet -> receives(refund, asset, wallet, due));
  }

  /** A token may withhold a transfer fee, so being its only recipient is enough. */
  private static boolean receives(
      LandedTransaction refund, String asset, String wallet, BigInteger due) {
    BigInteger gain = refund.change(asset, wallet);
    long recipients =
        refund.changesOf(asset).values().stream().filter(it -> it.signum() > 0).count();
    return gain.signum() > 0
        && (gain.compareTo(due) >= 0 || (!asset.equals(DatedPrices.SOL) && recipients == 1));
  }

  /** The operator's own swaps and sweeps are neither payments nor mistakes. */
  private boolean isHousekeeping(LandedTransaction transaction) {
    return transaction.signers().contains(treasury)
        && Memo.purposeOf(transaction.memos()) instanceof Purpose.Unmatched;
  }

  private Paid payment(
      LandedTransaction transaction,
      String asset,
      Optional<DatedPrices.Tariff> tariff,
      boolean onlyOne) {
    BigInteger amount = transaction.change(asset, treasury);
    String source = source(transaction, asset, amount);
    Purpose purpose =
        tariff.isPresent()
            ? Memo.purposeOf(transaction.memos())
            : new Purpose.Unmatched(
                String.join("; ", transaction.memos()), "this token was not accepted at that time");
    return new Paid(
        tariff.isPresent() && onlyOne
            ? transaction.signature()
            : RefundablePayment.id(transaction.signature(), asset),
        transaction.signers().contains(source) ? source : transaction.signers().getFirst(),
        source,
        asset,
        amount,
        // A pin with no credit is rejected and refunded. A deposit would be lost, so it has no
        // minimum.
        tariff
            .filter(it -> !(purpose instanceof Purpose.Pin) || amount.compareTo(it.minimum()) >= 0)
            .map(it -> it.price().creditFor(amount))
            .orElse(ByteSeconds.ZERO),
        purpose);
  }

  /** The signer who lost the amount, or else whoever lost the most. Fees do not count. */
  private static String source(LandedTransaction transaction, String asset, BigInteger amount) {
    String feePayer = transaction.signers().getFirst();
    var changes = new TreeMap<>(transaction.changesOf(asset));
    if (asset.equals(DatedPrices.SOL)) {
      changes.merge(feePayer, BigInteger.valueOf(transaction.fee()), BigInteger::add);
    }
    return transaction.signers().stream()
        .filter(
            signer -> changes.getOrDefault(signer, BigInteger.ZERO).negate().compareTo(amount) >= 0)
        .findFirst()
        .or(
            () ->
                changes.entrySet().stream()
                    .filter(it -> it.getValue().signum() < 0)
                    .min(Map.Entry.comparingByValue())
                    .map(Map.Entry::getKey))
        .orElse(feePayer);
  }
}

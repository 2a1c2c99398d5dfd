package dev.holdfast.ledger.quote;

import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.text.Units;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;

/** Prices a size and a time in every token that is accepted now. */
public record Quotes(
    PriceList prices, Policy policy, LongFunction<Optional<CapacityWarning>> room) {

  /** A quote for one root whose size is known. */
  public Quote of(Cid root, long size, long seconds) {
    return of(Optional.of(new Purpose.Pin(root, false)), QuotedSize.of(size, false), seconds);
  }

  public Quote of(Optional<Purpose.Pin> pin, QuotedSize size, long wantedSeconds) {
    if (size.bytes() > policy.maxSize() && pin.filter(Purpose.Pin::parse).isEmpty()) {
      Reason tooLarge = Reason.tooLarge(Units.bytes(policy.maxSize()));
      throw new HttpError(422, tooLarge.code(), tooLarge.text());
    }
    long seconds = Math.max(wantedSeconds, policy.minimumPeriod().toSeconds());
    ByteSeconds credit = ByteSeconds.of(size.billable(), seconds);
    List<Quote.Amount> amounts =
        prices.chains().stream()
            .flatMap(
                chain ->
                    prices.terms(chain).stream()
                        .flatMap(terms -> terms.tokens().stream())
                        .map(token -> amount(chain, token, credit, pin)))
            .toList();
    if (amounts.isEmpty()) {
      throw new HttpError(
          503, "NO_PRICES", "No chain's prices can be read just now. Try again in a few seconds.");
    }
    return new Quote(
        pin.map(Purpose.Pin::cid).orElse(null),
        size.bytes(),
        size.billable(),
        size.estimated(),
        seconds,
        credit.value(),
        amounts,
        room.apply(size.unstored()).orElse(null));
  }

  private static Quote.Amount amount(
      PayableSource chain, Terms.Token token, ByteSeconds credit, Optional<Purpose.Pin> pin) {
    BigInteger amount = token.amountFor(credit);
    return new Quote.Amount(
        chain.name(),
        token.address(),
        token.symbol(),
        token.decimals(),
        amount,
        token.format(amount),
        pin.flatMap(purpose -> chain.paymentUrl(token, amount, purpose)).orElse(null));
  }
}

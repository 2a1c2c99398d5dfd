package dev.holdfast.serve.pinning;

import static dev.holdfast.platform.http.LimitClass.API;

import dev.holdfast.ledger.balance.Funds;
import dev.holdfast.ledger.balance.Usage;
import dev.holdfast.ledger.balance.Wallet;
import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import dev.holdfast.serve.signin.Authenticator;
import dev.holdfast.serve.signin.Scope;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Instant;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;
import org.jspecify.annotations.Nullable;

/** {@code GET /v1/account}: a wallet's balance, what it keeps, and when it runs out. */
public record AccountRoutes(Jdbi jdbi, Authenticator authenticator, Clock clock) implements Routes {
  record Kept(long pins, long bytes, long billableBytes) {}

  record Account(
      Wallet wallet,
      BigInteger balance,
      BigInteger reserved,
      BigInteger arriving,
      BigInteger deposited,
      BigInteger spent,
      Kept usage,
      @Nullable Instant runsOutAt) {}

  @Override
  public void addTo(Router routes) {
    routes.get(
        "/v1/account",
        API,
        authenticator.requiring(
            Scope.ACCOUNT_READ, (request, wallet) -> request.json(account(wallet))));
  }

  private Account account(Wallet wallet) {
    Instant now = clock.instant();
    return jdbi.inTransaction(
        TransactionIsolationLevel.REPEATABLE_READ,
        db -> {
          Funds funds = Funds.of(db, wallet);
          Usage usage = Usage.of(db, wallet, now);
          return new Account(
              wallet,
              funds.balance(),
              funds.reserved(),
              funds.arriving(),
              funds.deposited(),
              funds.spent(),
              new Kept(usage.pins(), usage.bytes(), usage.billableBytes()),
              usage.pins() == 0 ? null : runsOut(funds, usage, now));
        });
  }

  private static Instant runsOut(Funds funds, Usage usage, Instant now) {
    long seconds = new ByteSeconds(funds.balance().add(usage.prepaid())).per(usage.billableBytes());
    long left = Ledger.END_OF_TIME.getEpochSecond() - now.getEpochSecond();
    return Instant.ofEpochSecond(now.getEpochSecond() + Math.min(seconds, left));
  }
}

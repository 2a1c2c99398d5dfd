package dev.holdfast.ops.admin;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.ledger.quote.Terms;
import dev.holdfast.platform.adminlog.AdminLog;
import dev.holdfast.platform.runtime.Step;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/**
 * Records the prices of a chain that takes them from the configuration file. No command changes
 * those, so the daemon notes each entry of the list the first time that it runs with it.
 */
public record PriceChanges(Jdbi jdbi, PaymentSource chain) implements Step {
  @Override
  public boolean step() {
    List<Terms.DatedPrice> prices = requireNonNullElse(chain.terms().prices(), List.of());
    jdbi.useTransaction(
        db -> {
          db.execute("SELECT pg_advisory_xact_lock(hashtextextended('price changes', 0))");
          prices.forEach(price -> note(db, price));
        });
    return false;
  }

  private void note(Handle db, Terms.DatedPrice price) {
    String subject = chain.name() + " " + price.token() + " from " + price.from();
    String detail =
        price.price() == null ? "not accepted" : price.price() + " base units per GiB-day";
    if (price.minimum() != null && !price.minimum().equals(BigInteger.ONE)) {
      detail += ", at least " + price.minimum();
    }
    boolean noted = AdminLog.latestDetail(db, "price-list", subject).equals(Optional.of(detail));
    if (!noted) {
      AdminLog.record(db, "price-list", subject, detail);
    }
  }
}

package dev.holdfast.app.cli;

import dev.holdfast.ledger.quote.CapacityWarning;
import dev.holdfast.ledger.quote.Quote;
import dev.holdfast.platform.text.Printable;
import dev.holdfast.platform.text.Units;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "quote", description = "Show what keeping a CID, or so many bytes, costs.")
final class QuoteCommand extends ClientCommand implements Runnable {
  @Parameters(
      arity = "0..1",
      paramLabel = "CID",
      description = "The content. Without it, give --size.")
  @Nullable String cid;

  @Mixin Order order;

  @Override
  public void run() {
    if (cid == null && order.size == null) {
      throw new IllegalArgumentException("give a CID, or a size such as --size 250MiB");
    }
    Quote quote = order.quote(api, Optional.ofNullable(cid).map(Order::cid));
    output.result(
        quote,
        () ->
            summary(quote)
                + "\n"
                + Output.each(
                    quote.amounts(),
                    amount ->
                        Output.line(
                            Printable.of(amount.chain(), 32) + " ",
                            amount.display() + " (" + amount.amount() + " base units)"))
                + Output.line(
                    "Warning", quote.warning() == null ? null : quote.warning().details()));
  }

  /** Ends the command if the service has no room. */
  static void requireRoom(Quote quote) {
    CapacityWarning warning = quote.warning();
    if (warning != null && warning.reason().equals(CapacityWarning.FULL.reason())) {
      throw new IllegalStateException("nothing was paid. " + warning.details());
    }
  }

  static String summary(Quote quote) {
    return "%s%s%s for %s"
        .formatted(
            quote.estimated() ? "About " : "",
            Units.bytes(quote.size()),
            quote.billableSize() == quote.size()
                ? ""
                : ", billed as " + Units.bytes(quote.billableSize()) + ",",
            Units.duration(Duration.ofSeconds(quote.seconds())));
  }
}

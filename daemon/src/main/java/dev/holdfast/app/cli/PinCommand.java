package dev.holdfast.app.cli;

import dev.holdfast.chain.evm.EvmPayer;
import dev.holdfast.chain.solana.SolanaPayer;
import dev.holdfast.chain.source.Payer;
import dev.holdfast.ledger.catalog.Content;
import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.ledger.quote.Quote;
import dev.holdfast.ledger.quote.Terms;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "pin",
    description =
        "Pay for a CID, or upload a file or folder and pay for it, and wait until it is pinned. Paying again extends it.")
final class PinCommand extends ClientCommand implements Runnable {
  @Parameters(
      paramLabel = "CID|PATH",
      description = "The content: a CID, any IPFS link, or a file or folder to upload.")
  String subject;

  @Option(
      names = "--hidden",
      description = "Also upload the files of a folder whose names start with a dot.")
  boolean hidden;

  @Option(
      names = "--chain",
      paramLabel = "NAME",
      description = "Where to pay (default: the service's first chain).")
  @Nullable String chain;

  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      description = "A symbol or address (default: the chain's first token).")
  @Nullable String token;

  @Option(
      names = "--max",
      paramLabel = "AMOUNT",
      description = "Pay nothing if it costs more than this many whole tokens.")
  @Nullable BigDecimal most;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      defaultValue = "2h",
      description = "How long to wait after paying (default: 2h).")
  String timeout;

  @Mixin Order order;
  @Mixin WalletOptions wallet;

  @Override
  public void run() {
    PinSubject wanted = PinSubject.of(subject, hidden);
    Duration patience = Options.duration("--timeout", timeout);
    Terms terms = api.terms(chain);
    Terms.Token chosen = token(terms);
    Payer payer = payer(terms);
    var pin = new Purpose.Pin(wanted.deliver(api, order, output), order.parse);
    Quote quote = order.quote(api, Optional.of(pin.cid()));
    QuoteCommand.requireRoom(quote);
    Optional.ofNullable(quote.warning())
        .ifPresent(warning -> output.progress("Warning: " + warning.details()));
    var credit = new ByteSeconds(quote.byteSeconds());
    BigInteger amount = chosen.amountFor(credit);
    output.progress(
        QuoteCommand.summary(quote) + " costs " + chosen.format(amount) + " on " + terms.name());
    if (most != null && new BigDecimal(amount, chosen.decimals()).compareTo(most) > 0) {
      throw new IllegalStateException("that is more than --max, so nothing was paid");
    }
    String transaction = payer.pay(pin, chosen, amount, credit, output::progress);
    output.progress("Paid in transaction " + transaction);
    Content content = new PinWatch(api, output).await(terms.name(), transaction, pin, patience);
    output.result(content, () -> StatusCommand.describe(content, api));
  }

  private Terms.Token token(Terms terms) {
    return terms.tokens().stream()
        .filter(
            listed ->
                token == null
                    || listed.symbol().equalsIgnoreCase(token)
                    || listed.address().equalsIgnoreCase(token))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "--token: "
                        + terms.name()
                        + " takes "
                        + terms.tokens().stream().map(Terms.Token::symbol).toList()));
  }

  private Payer payer(Terms terms) {
    return switch (terms.type()) {
      case "evm" -> new EvmPayer(wallet.evm(terms.rpc()), terms);
      case "solana" -> new SolanaPayer(wallet.solana(), wallet.rpc(terms.rpc()), terms);
      default ->
          throw new IllegalStateException(
              "this version cannot pay on a chain of type " + terms.type());
    };
  }
}

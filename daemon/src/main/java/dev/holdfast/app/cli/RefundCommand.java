package dev.holdfast.app.cli;

import dev.holdfast.chain.evm.EvmAddress;
import dev.holdfast.chain.evm.EvmPayer;
import dev.holdfast.ledger.quote.Terms;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "refund",
    description =
        "Take back an EVM payment that the operator has not settled within the acceptance window. It goes to the payment's refund address.")
final class RefundCommand implements Runnable {
  @Parameters(paramLabel = "ID", description = "The payment's id, as `holdfast status` shows it.")
  String id;

  @Option(
      names = "--chain",
      paramLabel = "NAME",
      description = "Where it was paid (default: the service's first chain).")
  @Nullable String chain;

  @Option(
      names = "--registry",
      paramLabel = "ADDRESS",
      description = "The contract. With --rpc, the service need not be running.")
  @Nullable String registry;

  @Mixin WalletOptions wallet;
  @Mixin ApiClient api;
  @Mixin Output output;

  @Override
  public void run() {
    if (!id.matches("\\d{1,18}")) {
      throw new IllegalArgumentException("a payment's id is a number, such as 17");
    }
    EvmPayer.Refund refund = payer().refund(new BigInteger(id));
    output.result(
        refund,
        () ->
            (refund.delivered()
                    ? "Payment %s was refunded to %s in transaction %s"
                    : "Payment %s could not be delivered to %s in transaction %s. The contract keeps it for that address, which can call claim(token, to).")
                .formatted(id, refund.refundTo(), refund.transaction()));
  }

  private EvmPayer payer() {
    if (registry != null) {
      return new EvmPayer(wallet.evm(null), EvmAddress.parse(registry));
    }
    Terms terms = api.terms(chain);
    if (terms.registry() == null) {
      throw new IllegalArgumentException(
          terms.name() + " has no escrow: its refunds are sent by the operator");
    }
    return new EvmPayer(wallet.evm(terms.rpc()), terms);
  }
}

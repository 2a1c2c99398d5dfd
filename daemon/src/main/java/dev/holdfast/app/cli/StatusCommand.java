package dev.holdfast.app.cli;

import dev.holdfast.ledger.catalog.Content;
import dev.holdfast.ledger.content.State;
import dev.holdfast.ledger.journal.Payment;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.text.Units;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "status", description = "Show a CID's state, paid period and payments.")
final class StatusCommand extends ClientCommand implements Runnable {
  @Parameters(paramLabel = "CID", description = "The content, as a CID or any IPFS link.")
  String cid;

  @Override
  public void run() {
    Cid root = Order.cid(cid);
    Content content =
        api.content(root)
            .orElseThrow(
                () -> new IllegalStateException("the service has seen no payment for " + root));
    output.result(content, () -> describe(content, api));
  }

  /** Only a contract has an escrow. Elsewhere the API's word means no more than "not settled". */
  private static String inWords(Payment payment) {
    if (payment.refundOwed()) {
      return "refund due";
    }
    return payment.status().equals("escrowed") && !payment.transaction().startsWith("0x")
        ? "pending"
        : payment.status();
  }

  static String describe(Content content, ApiClient api) {
    Long size = content.size();
    return Output.line("CID", content.cid())
        + Output.line("State", content.state())
        + Output.line("Reason", content.reason())
        + Output.line("Size", size == null ? null : Units.bytes(size))
        + Output.line("Paid until", content.paidUntil())
        + Output.line(
            "Copies",
            content.replicas() + " on IPFS, " + (content.archived() ? "archived" : "not archived"))
        + Output.line(
            "URL",
            content.state() == State.PINNED
                ? api.offer().gateway() + "/ipfs/" + content.cid()
                : null)
        + Output.each(content.members(), member -> Output.line("Also keeps", member))
        + Output.each(
            content.payments(),
            payment ->
                Output.line(
                    "Payment",
                    "%s %s, %s at %s from %s"
                        .formatted(
                            payment.chain(),
                            payment.id(),
                            inWords(payment),
                            payment.time(),
                            payment.payer())));
  }
}

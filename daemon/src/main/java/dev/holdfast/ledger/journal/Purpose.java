package dev.holdfast.ledger.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.InvalidCidException;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.Printable;

/** What a payment is for. Text from a chain is made printable here, before it goes anywhere. */
public sealed interface Purpose {
  /** Keep this root; with {@code parse}, also the roots that its JSON refers to. */
  record Pin(Cid cid, boolean parse) implements Purpose {}

  /**
   * Keep this root for a set time, whatever its size. The credit bounds the fetch, and shortens the
   * time only if it does not stretch that far.
   */
  record Keep(Cid cid, long seconds) implements Purpose {}

  /** A pin of something that is not a usable CID. It is rejected and refunded. */
  record Invalid(String text, String reason) implements Purpose {
    public Invalid {
      text = Printable.of(text, 4096);
      reason = Printable.of(reason, 1024);
    }
  }

  /** Prepaid credit for a wallet. */
  record Deposit(String wallet) implements Purpose {}

  /** A transfer that does not say what it is for. It is listed, and buys nothing. */
  record Unmatched(String text, String reason) implements Purpose {
    public Unmatched {
      text = Printable.of(text, 4096);
      reason = Printable.of(reason, 1024);
    }
  }

  /** The name under which the database and the API show this purpose. */
  default String kind() {
    return switch (this) {
      case Pin pin -> pin.parse() ? "parse" : "pin";
      case Keep _ -> "keep";
      case Invalid _ -> "invalid";
      case Deposit _ -> "deposit";
      case Unmatched _ -> "unmatched";
    };
  }

  /** Reads whatever bytes a payer gave as the CID. */
  static Purpose pin(byte[] cid, boolean parse) {
    return pin(new String(cid, UTF_8), parse);
  }

  /** The same, from text in which a decoder has already replaced broken UTF-8. */
  static Purpose pin(String text, boolean parse) {
    try {
      return new Pin(Cid.parse(text), parse);
    } catch (InvalidCidException e) {
      return new Invalid(
          text, text.contains("\ufffd") ? "it is not valid UTF-8 text" : Outage.describe(e));
    }
  }
}

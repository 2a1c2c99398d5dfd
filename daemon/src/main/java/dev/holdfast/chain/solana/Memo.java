package dev.holdfast.chain.solana;

import dev.holdfast.chain.evm.EvmAddress;
import dev.holdfast.ledger.journal.Purpose;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** What a memo asks for. The argument is as the payer wrote it. */
record Memo(Action action, String argument) {
  static final String COMMON_PROGRAM = "MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr";
  static final Set<String> PROGRAMS =
      Set.of(
          "Memo1UhkJRfHyvLMcVucJwxXeuD728EqVDDwQDxFMNo",
          COMMON_PROGRAM,
          "Memo4c2pN8afCj432Lb7RMVKi9PbQnnW7ewFFaV3oAH");

  private static final Pattern FORM =
      Pattern.compile("HOLDFAST:1:(pin|parse|deposit|refund):(.+)", Pattern.DOTALL);

  enum Action {
    PIN,
    PARSE,
    DEPOSIT,
    REFUND
  }

  static Memo of(Purpose.Pin pin) {
    return new Memo(pin.parse() ? Action.PARSE : Action.PIN, pin.cid().toString());
  }

  /** Spaces are forgiven, since memos are pasted into wallets. */
  static Optional<Memo> parse(String text) {
    var parts = FORM.matcher(text.strip());
    return parts.matches()
        ? Optional.of(
            new Memo(
                Action.valueOf(parts.group(1).toUpperCase(Locale.ROOT)), parts.group(2).strip()))
        : Optional.empty();
  }

  /** What a transfer to the treasury with these memos is for. */
  static Purpose purposeOf(List<String> memos) {
    String text = String.join("; ", memos);
    if (memos.size() != 1) {
      return new Purpose.Unmatched(
          text, memos.isEmpty() ? "it has no memo" : "it has " + memos.size() + " memos, not one");
    }
    return parse(text)
        .map(Memo::purpose)
        .orElseGet(
            () ->
                new Purpose.Unmatched(
                    text,
                    "its memo is not HOLDFAST:1:pin:<cid>, HOLDFAST:1:parse:<cid> or HOLDFAST:1:deposit:<wallet>"));
  }

  String text() {
    return "HOLDFAST:1:" + action.name().toLowerCase(Locale.ROOT) + ":" + argument;
  }

  private Purpose purpose() {
    return switch (action) {
      case PIN, PARSE -> Purpose.pin(argument, action == Action.PARSE);
      case DEPOSIT -> deposit();
      case REFUND -> new Purpose.Unmatched(text(), "it has a refund's memo but pays the treasury");
    };
  }

  private Purpose deposit() {
    try {
      return new Purpose.Deposit(
          Addresses.isAddress(argument) ? argument : EvmAddress.parse(argument));
    } catch (IllegalArgumentException e) {
      return new Purpose.Unmatched(text(), "its memo names neither a Solana nor an EVM wallet");
    }
  }
}

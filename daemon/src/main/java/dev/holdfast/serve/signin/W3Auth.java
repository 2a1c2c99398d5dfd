package dev.holdfast.serve.signin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.ledger.balance.Wallet;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Crust's token: base64 of {@code chain-address:signature}, signed over the address's text. */
final class W3Auth {
  private static final Pattern FORM =
      Pattern.compile("(?i)(eth|ethereum|pol|polygon|sol|solana)-(\\w{32,44}):(\\w{1,132})");

  private W3Auth() {}

  static Wallet verify(String token) {
    try {
      byte[] decoded = Base64.getDecoder().decode(token.replace('-', '+').replace('_', '/'));
      Matcher parts = FORM.matcher(new String(decoded, UTF_8).strip());
      if (!parts.matches()) {
        throw unreadable();
      }
      var wallet = Wallets.parse(parts.group(2));
      if (wallet.isEvm() == parts.group(1).toLowerCase(Locale.ROOT).startsWith("sol")) {
        throw new Unproven("The W3Auth token's address is not one of the chain that it names.");
      }
      if (!Wallets.signed(
          wallet, parts.group(2).getBytes(UTF_8), Wallets.signature(wallet, parts.group(3)))) {
        throw new Unproven(
            "The W3Auth signature is not this wallet's. Sign the address as the token spells it.");
      }
      return wallet;
    } catch (IllegalArgumentException e) {
      throw unreadable();
    }
  }

  private static Unproven unreadable() {
    return new Unproven(
        "The token is neither one of ours nor W3Auth's base64(chain-address:signature) for eth, pol or sol.");
  }
}

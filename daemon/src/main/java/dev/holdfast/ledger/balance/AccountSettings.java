package dev.holdfast.ledger.balance;

import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/**
 * The {@code accounts} section.
 *
 * @param step how much time one draw buys
 * @param renewAhead how long before its time runs out a pin draws again
 * @param signInDomains empty for the API's own port on loopback
 * @param delegates empty to ask the nodes
 */
public record AccountSettings(
    Duration step,
    Duration renewAhead,
    boolean w3auth,
    List<String> signInDomains,
    Duration longestSignIn,
    boolean allowPrivateOrigins,
    List<String> delegates) {

  public static AccountSettings read(Section section) {
    List<String> delegates = section.list("delegates", AccountSettings::delegate);
    if (delegates.size() > 20) {
      throw section.invalid("delegates", "list at most 20");
    }
    return new AccountSettings(
        section.duration("step", Duration.ofDays(7)),
        section.duration("renew_ahead", Duration.ofDays(3)),
        section.optional("w3auth", Values::flag).orElse(false),
        section.list("sign_in_domains", AccountSettings::domain),
        section.duration("longest_sign_in", Duration.ofDays(365)),
        section.optional("allow_private_origins", Values::flag).orElse(false),
        delegates.stream().distinct().toList());
  }

  private static String domain(String text) {
    String domain = text.toLowerCase(Locale.ROOT).replaceAll("^https?://|/$", "");
    if (!domain.matches("([a-z0-9.-]{1,253}|\\[[0-9a-f:]+])(:\\d{1,5})?")) {
      throw new IllegalArgumentException(
          "write a host, with its port if it has one, such as pin.example.org");
    }
    return domain;
  }

  private static String delegate(String text) {
    if (!text.matches("(/[!-~]+)?/p2p/\\p{Alnum}+")) {
      throw new IllegalArgumentException("write a multiaddress that ends in /p2p/ and a peer id");
    }
    return text;
  }
}

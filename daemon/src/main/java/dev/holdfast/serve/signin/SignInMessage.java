package dev.holdfast.serve.signin;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.ledger.balance.Wallet;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The text that a wallet signs: EIP-4361, or Sign-In with Solana, which has the same lines and lets
 * more of them be left out.
 *
 * @param chainId 0 for a Solana wallet, whose key is the same on every cluster
 * @param scopes from the resources; the usual ones if it names none
 * @param label the request id, by which its owner tells the token from others
 */
record SignInMessage(
    String domain,
    Wallet wallet,
    long chainId,
    String nonce,
    Optional<Instant> expiresAt,
    Optional<Instant> notBefore,
    Set<Scope> scopes,
    String label) {

  private static final String SCOPE = "urn:holdfast:scope:";
  private static final Pattern OPENING =
      Pattern.compile(
          "(?:https?://)?(\\S+) wants you to sign in with your (Ethereum|Solana) account:");

  /** Throws {@link IllegalArgumentException} with the fix. */
  static SignInMessage parse(String text, List<Scope> offered) {
    var lines = new Lines(new ArrayDeque<>(List.of(text.split("\n"))));
    Matcher opening = OPENING.matcher(lines.next());
    if (!opening.matches()) {
      throw new IllegalArgumentException(
          "begin with 'DOMAIN wants you to sign in with your Ethereum account:' (or Solana), and end lines with LF");
    }
    var wallet = Wallets.parse(lines.next());
    boolean evm = wallet.isEvm();
    if (evm != opening.group(2).equals("Ethereum")) {
      throw new IllegalArgumentException("the address is not one of " + opening.group(2));
    }
    lines.skipStatement();
    lines.field("URI", evm);
    if (!lines.field("Version", evm).orElse("1").equals("1")) {
      throw new IllegalArgumentException("the Version must be 1");
    }
    String chain = lines.field("Chain ID", evm).orElse("");
    if (evm && !chain.matches("\\d{1,18}")) {
      throw new IllegalArgumentException("the Chain ID must be a number");
    }
    String nonce = lines.field("Nonce", true).orElseThrow();
    lines.field("Issued At", evm).ifPresent(SignInMessage::time);
    Optional<Instant> expiry = lines.field("Expiration Time", false).map(SignInMessage::time);
    Optional<Instant> notBefore = lines.field("Not Before", false).map(SignInMessage::time);
    String label = lines.field("Request ID", false).orElse("");
    return new SignInMessage(
        opening.group(1).toLowerCase(Locale.ROOT),
        wallet,
        evm ? Long.parseLong(chain) : 0,
        nonce,
        expiry,
        notBefore,
        scopes(lines.resources(), offered),
        label);
  }

  String text(Instant issuedAt) {
    boolean local = domain.matches("(localhost|127\\.[\\d.]+|\\[::1])(:\\d+)?");
    return Stream.of(
            Stream.of(
                "%s wants you to sign in with your %s account:"
                    .formatted(domain, wallet.isEvm() ? "Ethereum" : "Solana"),
                wallet.address(),
                "",
                "Create a Holdfast access token for this wallet's pins and prepaid balance.",
                "",
                "URI: " + (local ? "http://" : "https://") + domain,
                "Version: 1"),
            Stream.of("Chain ID: " + chainId).filter(_ -> wallet.isEvm()),
            Stream.of("Nonce: " + nonce, "Issued At: " + issuedAt),
            expiresAt.stream().map(time -> "Expiration Time: " + time),
            notBefore.stream().map(time -> "Not Before: " + time),
            Stream.of("Request ID: " + label).filter(_ -> !label.isEmpty()),
            Stream.of("Resources:"),
            scopes.stream().map(scope -> "- " + SCOPE + scope))
        .flatMap(lines -> lines)
        .collect(Collectors.joining("\n"));
  }

  private static Set<Scope> scopes(List<String> resources, List<Scope> offered) {
    List<String> names =
        resources.stream()
            .filter(resource -> resource.startsWith(SCOPE))
            .map(resource -> resource.substring(SCOPE.length()))
            .toList();
    if (names.isEmpty() && !resources.isEmpty()) {
      throw new IllegalArgumentException("name a scope among the Resources, as " + SCOPE + "NAME");
    }
    return names.isEmpty() ? Scope.usual() : Scope.parse(names, offered);
  }

  private static Instant time(String text) {
    try {
      return OffsetDateTime.parse(text).toInstant();
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("write times such as 2027-01-31T12:00:00Z", e);
    }
  }

  private record Lines(Deque<String> rest) {
    String next() {
      return requireNonNullElse(rest.poll(), "");
    }

    /** A statement is one line with an empty one after it, whatever it says. */
    void skipStatement() {
      while ("".equals(rest.peek())) {
        next();
      }
      if (rest.stream().skip(1).limit(1).anyMatch(String::isEmpty)) {
        next();
        next();
      }
    }

    Optional<String> field(String name, boolean required) {
      if (requireNonNullElse(rest.peek(), "").startsWith(name + ": ")) {
        return Optional.of(next().substring(name.length() + 2));
      }
      if (required) {
        throw new IllegalArgumentException("the line '" + name + ": ' is missing or out of order");
      }
      return Optional.empty();
    }

    List<String> resources() {
      if (!rest.isEmpty()
          && !(next().equals("Resources:")
              && rest.stream().allMatch(line -> line.startsWith("- ")))) {
        throw new IllegalArgumentException("a line near the end is unknown or out of order");
      }
      return rest.stream().map(line -> line.substring(2)).toList();
    }
  }
}

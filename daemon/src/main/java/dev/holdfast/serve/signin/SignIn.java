package dev.holdfast.serve.signin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.chain.evm.ContractWallets;
import dev.holdfast.ledger.balance.Wallet;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jdbi.v3.core.Jdbi;

/** Trades a signed message for a token. Each message needs a nonce of ours, good for one try. */
public final class SignIn {
  static final Duration USUAL_LIFETIME = Duration.ofDays(1);
  private static final Duration NONCE_LIFETIME = Duration.ofMinutes(10);

  private final Jdbi jdbi;
  private final Tokens tokens;
  private final Domains domains;
  private final List<ContractWallets> chains;
  private final Duration longest;
  private final Clock clock;

  public SignIn(
      Jdbi jdbi,
      Tokens tokens,
      Domains domains,
      List<ContractWallets> chains,
      Duration longest,
      Clock clock) {
    this.jdbi = jdbi;
    this.tokens = tokens;
    this.domains = domains;
    this.chains = chains;
    this.longest = longest;
    this.clock = clock;
  }

  Domains domains() {
    return domains;
  }

  long usualChainId() {
    return chains.isEmpty() ? 1 : chains.getFirst().chainId();
  }

  String newNonce() {
    String nonce = TokenKeys.randomHex(16);
    Instant expiry = clock.instant().plus(NONCE_LIFETIME);
    jdbi.useHandle(db -> db.execute("INSERT INTO sign_in_nonce VALUES (?, ?)", nonce, expiry));
    return nonce;
  }

  /** The signature is checked against {@code text}, from which {@code message} was read. */
  Tokens.Issued redeem(SignInMessage message, String text, byte[] signature) {
    Instant now = clock.instant();
    if (!domains.names().contains(message.domain())) {
      throw new Unproven(
          "The message is for another site. Its domain must be one of " + domains.names() + ".");
    }
    Instant expiry = message.expiresAt().orElse(now.plus(USUAL_LIFETIME));
    if (!expiry.isAfter(now) || message.notBefore().filter(now::isBefore).isPresent()) {
      throw new Unproven("The message has expired or is not valid yet. Check your clock.");
    }
    if (!takeNonce(message.nonce(), now)) {
      throw new Unproven("The nonce is unknown, used or too old. Ask for a new challenge.");
    }
    if (!isSigned(message, text.getBytes(UTF_8), signature)) {
      throw new Unproven(
          "The signature is not this wallet's. Ask for a new challenge, and sign its exact text."
              + " A contract wallet must be deployed on a chain that this service follows.");
    }
    return tokens.issue(
        message.wallet(),
        message.scopes(),
        Collections.min(List.of(expiry, now.plus(longest))),
        message.label());
  }

  private boolean takeNonce(String nonce, Instant now) {
    return jdbi.withHandle(
        db ->
            db.execute("DELETE FROM sign_in_nonce WHERE nonce = ? AND expires_at > ?", nonce, now)
                == 1);
  }

  private boolean isSigned(SignInMessage message, byte[] text, byte[] signature) {
    Wallet wallet = message.wallet();
    return Wallets.signed(wallet, text, signature)
        || (wallet.isEvm()
            && chains.stream()
                .filter(chain -> chain.chainId() == message.chainId())
                .limit(1)
                .anyMatch(chain -> chain.approves(wallet.address(), text, signature)));
  }

  /** Forgets the nonces and tokens that have ended. */
  public void purge() {
    jdbi.useHandle(
        db -> db.execute("DELETE FROM sign_in_nonce WHERE expires_at < ?", clock.instant()));
    tokens.purge();
  }
}

package dev.holdfast.serve.signin;

import dev.holdfast.ledger.balance.Wallet;
import dev.holdfast.platform.http.HttpError;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * A wallet that has proved itself.
 *
 * @param token the id of the token that it showed; W3Auth has none
 */
record Caller(Wallet wallet, Set<Scope> scopes, Optional<UUID> token) {
  /** The wallet, or 403 if its token does not reach that far. */
  Wallet allowedTo(Scope scope) {
    if (!scopes.contains(scope)) {
      throw new HttpError(
          403, "FORBIDDEN", "This token lacks the scope " + scope + ". Get one that has it.");
    }
    return wallet;
  }
}

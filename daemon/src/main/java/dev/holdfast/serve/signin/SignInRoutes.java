package dev.holdfast.serve.signin;

import static dev.holdfast.platform.http.LimitClass.API;
import static io.javalin.http.HandlerType.DELETE;

import dev.holdfast.ledger.balance.Wallet;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.JsonBody;
import dev.holdfast.platform.http.LimitClass;
import dev.holdfast.platform.http.Query;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** {@code /v1/auth}: signing in, and a wallet's own tokens. */
public record SignInRoutes(
    SignIn signIn,
    Tokens tokens,
    Authenticator authenticator,
    List<Scope> offered,
    Predicate<String> trustedIssuers,
    Clock clock)
    implements Routes {
  public static final LimitClass LIMIT = new LimitClass("sign_in", 20);
  private static final int LARGEST_BODY = 32 << 10;

  /** {@code message} is there if the request named a wallet. */
  record Challenge(String nonce, String domain, @Nullable String message) {}

  record TokenList(List<Tokens.Entry> results) {}

  @Override
  public void addTo(Router routes) {
    routes.post("/v1/auth/challenge", LIMIT, this::challenge);
    routes.post("/v1/auth/tokens", LIMIT, this::redeem);
    routes.get("/v1/auth/tokens", API, authenticator.requiring(Scope.TOKENS, this::list));
    routes.add(DELETE, "/v1/auth/tokens/{id}", API, authenticator.anyToken(this::revoke));
  }

  private void challenge(Context request) throws IOException {
    var body = JsonBody.of(request, LARGEST_BODY);
    Optional<Wallet> wallet = body.optional("wallet", Wallets::parse);
    long chainId = body.positiveNumber("chainId").orElse(signIn.usualChainId());
    Set<Scope> scopes = body.texts("scopes", this::scopes).orElse(Scope.usual());
    Duration lifetime =
        body.optional("lifetime", Values.durationOfAtLeast(Duration.ofSeconds(1)))
            .orElse(SignIn.USUAL_LIFETIME);
    String label = body.optional("label", SignInRoutes::label).orElse("");

    String origin = request.header("Origin");
    String domain = signIn.domains().closestTo(origin != null ? origin : request.host());
    String nonce = signIn.newNonce();
    Instant now = clock.instant().truncatedTo(ChronoUnit.MILLIS);
    Optional<Instant> expiry = Optional.of(now.plus(lifetime));
    Optional<SignInMessage> message =
        wallet.map(
            signer ->
                new SignInMessage(
                    domain, signer, chainId, nonce, expiry, Optional.empty(), scopes, label));
    request.json(new Challenge(nonce, domain, message.map(it -> it.text(now)).orElse(null)));
  }

  private void redeem(Context request) throws IOException {
    var body = JsonBody.of(request, LARGEST_BODY);
    SignInMessage message = body.required("message", it -> SignInMessage.parse(it, offered));
    String text = body.required("message", Function.identity());
    byte[] signature =
        body.required("signature", it -> Wallets.signature(message.wallet(), it.strip()));
    if (message.scopes().contains(Scope.ISSUER)
        && !trustedIssuers.test(message.wallet().address())) {
      throw new HttpError(
          403,
          "FORBIDDEN",
          "Only a trusted issuer's wallet can sign in for the issuer scope. Ask the operator for a token.");
    }
    try {
      request.json(signIn.redeem(message, text, signature)).status(201);
    } catch (Unproven refusal) {
      throw refusal.answerTo(request);
    }
  }

  private void list(Context request, Wallet wallet) {
    var query = new Query(request);
    int limit = query.optional("limit", Values.intBetween(1, 1000)).orElse(100);
    request.json(new TokenList(tokens.live(wallet, query.time("before"), limit)));
  }

  /** Any token may end itself. */
  private void revoke(Context request, Caller caller) {
    String id = request.pathParam("id");
    Optional<UUID> token = id.equals("current") ? caller.token() : Ids.parse(id);
    if (!token.equals(caller.token())) {
      caller.allowedTo(Scope.TOKENS);
    }
    if (!token.flatMap(tokens::owner).equals(Optional.of(caller.wallet()))) {
      throw new HttpError(
          404, "NOT_FOUND", "This wallet has no such token. A W3Auth token cannot be revoked.");
    }
    tokens.revoke(token.orElseThrow());
    request.status(204);
  }

  private Set<Scope> scopes(List<String> names) {
    if (names.isEmpty()) {
      throw new IllegalArgumentException("name at least one");
    }
    return Scope.parse(names, offered);
  }

  private static String label(String text) {
    if (!text.matches("[\\w.~@:-]{0,64}")) {
      throw new IllegalArgumentException("use up to 64 letters, digits and . _ ~ @ : -");
    }
    return text;
  }
}

package dev.holdfast.serve.signin;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.ledger.balance.Wallet;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the {@code Authorization} header. A route learns who calls only by declaring a scope. */
public record Authenticator(Tokens tokens, boolean w3auth) {
  private static final Pattern HEADER = Pattern.compile("(?i)(?:Bearer|Basic) +(\\S{1,2048})");

  /** A handler, and what it asks of a token. With no scopes, any token will do. */
  public record Guarded(List<Scope> scopes, boolean tokenIsOptional, Handler handler)
      implements Handler {
    @Override
    public void handle(Context request) throws Exception {
      handler.handle(request);
    }
  }

  /** A route's work, given who is calling. */
  public interface Action<T> {
    void handle(Context request, T caller) throws IOException;
  }

  /** Answers 401 without a good token, and 403 if it lacks the scope. */
  public Guarded requiring(Scope scope, Action<Wallet> action) {
    return new Guarded(
        List.of(scope),
        false,
        request -> action.handle(request, required(request).allowedTo(scope)));
  }

  /** The same, except that a request with no token has no wallet. It is checked when asked for. */
  public Guarded accepting(Scope scope, Action<Supplier<Optional<Wallet>>> action) {
    return new Guarded(
        List.of(scope), true, request -> action.handle(request, () -> optional(request, scope)));
  }

  Guarded anyToken(Action<Caller> action) {
    return new Guarded(List.of(), false, request -> action.handle(request, required(request)));
  }

  private Optional<Wallet> optional(Context request, Scope scope) {
    return Optional.ofNullable(request.header("Authorization"))
        .map(_ -> required(request).allowedTo(scope));
  }

  private Caller required(Context request) {
    try {
      return caller(requireNonNullElse(request.header("Authorization"), ""));
    } catch (Unproven refusal) {
      throw refusal.answerTo(request);
    }
  }

  Caller caller(String header) {
    Matcher parts = HEADER.matcher(header.strip());
    if (!parts.matches()) {
      throw new Unproven(
          "Send 'Authorization: Bearer TOKEN'. POST /v1/auth/challenge begins a sign-in.");
    }
    String token = parts.group(1);
    if (token.contains(".")) {
      return tokens.verify(token);
    }
    if (!w3auth) {
      throw new Unproven(
          "The token is not one of ours, and W3Auth is switched off here. Sign in to get one.");
    }
    return new Caller(W3Auth.verify(token), Scope.forClients(), Optional.empty());
  }
}

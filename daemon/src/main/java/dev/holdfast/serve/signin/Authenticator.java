package dev.holdfast.serve.signin;

import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the {@code Authorization} header. */
public final class Authenticator {
  private static final Pattern HEADER = Pattern.compile("(?i)(?:Bearer|Basic) +(\\S{1,2048})");

  private final Tokens tokens;
  private final boolean w3auth;

  public Authenticator(Tokens tokens, boolean w3auth) {
    this.tokens = tokens;
    this.w3auth = w3auth;
  }

  /** Empty if there is no such header, and 401 if there is a bad one. */
  public Optional<Caller> optional(Context request) {
    return request.header("Authorization") == null
        ? Optional.empty()
        : Optional.of(required(request));
  }

  public Caller required(Context request) {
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

package dev.holdfast.app.cli;

import dev.holdfast.app.daemon.Capability;
import dev.holdfast.ledger.balance.Wallet;
import dev.holdfast.platform.adminlog.AdminLog;
import dev.holdfast.platform.config.Values;
import dev.holdfast.serve.signin.Ids;
import dev.holdfast.serve.signin.Scope;
import dev.holdfast.serve.signin.TokenKeys;
import dev.holdfast.serve.signin.Tokens;
import dev.holdfast.serve.signin.Wallets;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The operator's commands for access tokens. They work whether or not a daemon is running. */
final class TokenCommands {
  private static final Clock CLOCK = Clock.systemUTC();

  private TokenCommands() {}

  @Command(
      name = "mint-token",
      description = "Print a token that spends a wallet's balance, for a client that cannot sign.")
  static final class Mint extends OperatorCommand implements Runnable {
    @Parameters(paramLabel = "WALLET", description = "An EVM or Solana address.")
    String address;

    @Option(
        names = "--scope",
        split = ",",
        paramLabel = "SCOPE",
        description =
            "Of pins:read, pins:write, account:read, tokens and issuer (default: the first three).")
    List<String> scopes = new ArrayList<>();

    @Option(
        names = "--expires-in",
        paramLabel = "TIME",
        defaultValue = "90d",
        description = "How long it works (default: 90d).")
    String lifetime;

    @Option(names = "--label", defaultValue = "", description = "A note to tell it from others.")
    String label;

    @Override
    public void run() {
      var wallet = Wallets.parse(address);
      Set<Scope> allowed =
          scopes.isEmpty() ? Scope.forClients() : Scope.parse(scopes, Capability.allScopes());
      Duration time =
          Options.read("--expires-in", lifetime, Values.durationOfAtLeast(Duration.ofSeconds(1)));
      Tokens.Issued issued =
          change(
              config,
              (db, tokens) -> {
                var token = tokens.issue(wallet, allowed, CLOCK.instant().plus(time), label);
                AdminLog.record(db, "mint-token", wallet.address(), describe(token));
                return token;
              });
      output.progress("Minted " + describe(issued));
      output.result(issued, issued::token);
    }

    private static String describe(Tokens.Issued token) {
      return "token %s for %s, until %s".formatted(token.id(), token.scopes(), token.expiresAt());
    }
  }

  @Command(name = "list-tokens", description = "List a wallet's tokens that still work.")
  static final class Show extends OperatorCommand implements Runnable {
    @Parameters(paramLabel = "WALLET", description = "An EVM or Solana address.")
    String address;

    @Override
    public void run() {
      var wallet = Wallets.parse(address);
      List<Tokens.Entry> live =
          config.withDatabase(
              (_, jdbi) ->
                  new Tokens(jdbi, CLOCK).live(wallet, Optional.empty(), Integer.MAX_VALUE));
      output.result(
          live,
          () ->
              live.isEmpty()
                  ? wallet + " has no token that works."
                  : live.stream().map(Show::line).collect(Collectors.joining("\n")));
    }

    private static String line(Tokens.Entry token) {
      return "%s  until %s  %s  %s"
          .formatted(token.id(), token.expiresAt(), token.scopes(), token.label());
    }
  }

  @Command(name = "revoke-token", description = "End one token, or all of a wallet's, at once.")
  static final class Revoke extends OperatorCommand implements Runnable {
    private record Revoked(int revoked) {}

    @Parameters(paramLabel = "ID|WALLET", description = "A token's id, or a wallet's address.")
    String subject;

    @Override
    public void run() {
      int count =
          change(
              config,
              (db, tokens) -> {
                int revoked =
                    Ids.parse(subject)
                        .map(id -> revoke(tokens, id))
                        .orElseGet(() -> tokens.revokeAll(wallet()));
                AdminLog.record(db, "revoke-token", subject, revoked + " revoked");
                return revoked;
              });
      output.result(new Revoked(count), () -> "Tokens revoked: " + count);
    }

    private static int revoke(Tokens tokens, UUID id) {
      if (tokens.owner(id).isEmpty()) {
        throw new IllegalArgumentException(
            "no token has that id; see `holdfast admin list-tokens`");
      }
      return tokens.revoke(id);
    }

    private Wallet wallet() {
      try {
        return Wallets.parse(subject);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("give a token's id, or " + e.getMessage(), e);
      }
    }
  }

  @Command(
      name = "rotate-token-key",
      description = "Sign tokens with a new key, and retire the older keys after an overlap.")
  static final class Rotate extends OperatorCommand implements Runnable {
    @Option(
        names = "--overlap",
        paramLabel = "TIME",
        defaultValue = "30d",
        description = "How long existing tokens may still work (default: 30d; 0s after a leak).")
    String overlap;

    @Override
    public void run() {
      Duration time = Options.read("--overlap", overlap, Values.durationOfAtLeast(Duration.ZERO));
      TokenKeys.Rotation done =
          config.inTransaction(
              db -> {
                Instant end = CLOCK.instant().plus(time).truncatedTo(ChronoUnit.SECONDS);
                TokenKeys.Rotation rotation = TokenKeys.rotate(db, end);
                AdminLog.record(db, "rotate-token-key", rotation.kid(), "older keys end " + end);
                return rotation;
              });
      output.result(
          done,
          () ->
              "Key %s signs from now on. Older keys retire at %s. Tokens that end early with them: %d"
                  .formatted(done.kid(), done.oldKeysRetireAt(), done.tokensCutShort()));
    }
  }

  /** The change and its record in the log share one transaction. */
  private static <T> T change(ConfigOption config, BiFunction<Handle, Tokens, T> change) {
    return config.withDatabase(
        (_, jdbi) -> jdbi.inTransaction(db -> change.apply(db, new Tokens(jdbi, CLOCK))));
  }
}

package dev.holdfast.serve.signin;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.holdfast.ledger.balance.Wallet;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.platform.text.Printable;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;

/** Bearer tokens. Each is a signed JWT and a row; the row has the last word on what it may do. */
public record Tokens(Jdbi jdbi, Clock clock) {
  private static final String WITH_KEY =
      """
      SELECT *, least(expires_at, retires_at) AS ends_at FROM token JOIN token_key USING (kid)
      """;

  /** A token without its secret. {@code expiresAt} allows for the retirement of its key. */
  public record Entry(
      UUID id,
      Wallet wallet,
      Set<Scope> scopes,
      String label,
      String kid,
      Instant issuedAt,
      Instant expiresAt) {}

  /** The only time that the token's text is known. */
  public record Issued(String token, UUID id, Wallet wallet, Set<Scope> scopes, Instant expiresAt) {
    @Override
    public String toString() {
      return "token " + id;
    }
  }

  private record Stored(Entry entry, TokenKeys.Key key, boolean revoked) {}

  public Issued issue(Wallet wallet, Set<Scope> scopes, Instant until, String label) {
    UUID id = UUID.randomUUID();
    Instant now = clock.instant().truncatedTo(ChronoUnit.MILLIS);
    Instant expiry = until.truncatedTo(ChronoUnit.SECONDS);
    String scope = scopes.stream().map(Scope::toString).collect(Collectors.joining(" "));
    JWTClaimsSet claims =
        new JWTClaimsSet.Builder()
            .jwtID(id.toString())
            .subject(wallet.address())
            .claim("scope", scope)
            .claim("iat", now.getEpochSecond())
            .claim("exp", expiry.getEpochSecond())
            .build();
    return jdbi.inTransaction(
        db -> {
          TokenKeys.Key key = TokenKeys.current(db);
          db.execute(
              "INSERT INTO token (id, kid, wallet, scopes, label, issued_at, expires_at) VALUES (?, ?, ?, ?, ?, ?, ?)",
              id,
              key.kid(),
              wallet.address(),
              scope,
              Printable.of(label, 255),
              now,
              expiry);
          return new Issued(sign(claims, key), id, wallet, scopes, expiry);
        });
  }

  private static String sign(JWTClaimsSet claims, TokenKeys.Key key) {
    var jwt =
        new SignedJWT(new JWSHeader.Builder(JWSAlgorithm.HS256).keyID(key.kid()).build(), claims);
    try {
      jwt.sign(new MACSigner(key.bytes()));
    } catch (JOSEException e) {
      throw new IllegalStateException("the token key " + key.kid() + " is damaged", e);
    }
    return jwt.serialize();
  }

  Caller verify(String token) {
    Stored stored =
        genuine(token)
            .orElseThrow(
                () -> new Unproven("The token is not one of ours, or ended long ago. Sign in."));
    Entry entry = stored.entry();
    if (stored.revoked()) {
      throw new Unproven("The token has been revoked. Get a new one.");
    }
    if (!entry.expiresAt().isAfter(clock.instant())) {
      throw new Unproven("The token ended at " + entry.expiresAt() + ". Get a new one.");
    }
    return new Caller(entry.wallet(), entry.scopes(), Optional.of(entry.id()));
  }

  private Optional<Stored> genuine(String token) {
    SignedJWT jwt;
    UUID id;
    try {
      jwt = SignedJWT.parse(token);
      id = UUID.fromString(requireNonNullElse(jwt.getJWTClaimsSet().getJWTID(), ""));
    } catch (ParseException | RuntimeException e) {
      // The parser meets some JSON, such as a header of null, with an unchecked exception.
      return Optional.empty();
    }
    return find(id).filter(stored -> isSigned(jwt, stored.key()));
  }

  private static boolean isSigned(SignedJWT jwt, TokenKeys.Key key) {
    try {
      return key.kid().equals(jwt.getHeader().getKeyID())
          && JWSAlgorithm.HS256.equals(jwt.getHeader().getAlgorithm())
          && jwt.verify(new MACVerifier(key.bytes()));
    } catch (JOSEException e) {
      return false;
    }
  }

  private Optional<Stored> find(UUID id) {
    return jdbi.withHandle(
        db ->
            db.select(WITH_KEY + "WHERE id = ?", id)
                .map(
                    (row, _) ->
                        new Stored(entry(row), TokenKeys.read(row), row.getBoolean("revoked")))
                .findOne());
  }

  /** A wallet's tokens that still work, newest first. */
  public List<Entry> live(Wallet wallet, Optional<Instant> before, int limit) {
    return jdbi.withHandle(
        db ->
            db.select(
                    WITH_KEY
                        + "WHERE wallet = ? AND NOT revoked AND least(expires_at, retires_at) > ?"
                        + " AND issued_at < ? ORDER BY issued_at DESC LIMIT ?",
                    wallet.address(),
                    clock.instant(),
                    before.orElse(Ledger.END_OF_TIME),
                    limit)
                .map((row, _) -> entry(row))
                .list());
  }

  public Optional<Wallet> owner(UUID id) {
    return find(id).map(stored -> stored.entry().wallet());
  }

  /** Returns how many tokens were newly revoked: one or none. */
  public int revoke(UUID id) {
    return jdbi.withHandle(
        db -> db.execute("UPDATE token SET revoked = true WHERE id = ? AND NOT revoked", id));
  }

  public int revokeAll(Wallet wallet) {
    return jdbi.withHandle(
        db ->
            db.execute(
                "UPDATE token SET revoked = true WHERE wallet = ? AND NOT revoked",
                wallet.address()));
  }

  /** Ended tokens stay for a week, so that their holders are told what happened. */
  public void purge() {
    Instant cutOff = clock.instant().minus(Duration.ofDays(7));
    jdbi.useTransaction(
        db -> {
          db.execute(
              "DELETE FROM token t USING token_key k WHERE k.kid = t.kid AND least(expires_at, retires_at) < ?",
              cutOff);
          db.execute("DELETE FROM token_key WHERE retires_at < ?", cutOff);
        });
  }

  private static Entry entry(ResultSet row) throws SQLException {
    return new Entry(
        row.getObject("id", UUID.class),
        new Wallet(row.getString("wallet")),
        // Not checked against those on offer, so a token outlives a capability that is removed.
        new LinkedHashSet<>(Stream.of(row.getString("scopes").split(" ")).map(Scope::new).toList()),
        row.getString("label"),
        row.getString("kid"),
        Rows.instant(row, "issued_at"),
        Rows.instant(row, "ends_at"));
  }
}

package dev.holdfast.serve.signin;

import dev.holdfast.platform.config.Secret;
import java.security.SecureRandom;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HexFormat;
import org.jdbi.v3.core.Handle;

/** The keys that sign tokens. They are in the database, so that every daemon has the same. */
public final class TokenKeys {
  private static final SecureRandom RANDOM = new SecureRandom();

  /** {@code tokensCutShort} counts the live tokens that will now end with their key. */
  public record Rotation(String kid, Instant oldKeysRetireAt, long tokensCutShort) {}

  record Key(String kid, Secret hex) {
    byte[] bytes() {
      return HexFormat.of().parseHex(hex.reveal());
    }
  }

  private TokenKeys() {}

  /** A new key signs from now on. Every older one verifies until {@code retireAt} at most. */
  public static Rotation rotate(Handle db, Instant retireAt) {
    lock(db);
    long cutShort =
        db.select(
                """
                SELECT count(*) FROM token JOIN token_key USING (kid)
                WHERE NOT revoked AND least(expires_at, retires_at) > ?
                """,
                retireAt)
            .mapTo(long.class)
            .one();
    db.execute("UPDATE token_key SET retires_at = least(retires_at, ?)", retireAt);
    return new Rotation(create(db).kid(), retireAt, cutShort);
  }

  /** Call it in a transaction, which then holds off a rotation. */
  static Key current(Handle db) {
    lock(db);
    return db.select("SELECT * FROM token_key WHERE retires_at IS NULL")
        .map((row, _) -> read(row))
        .findOne()
        .orElseGet(() -> create(db));
  }

  static Key read(ResultSet row) throws SQLException {
    return new Key(
        row.getString("kid"), new Secret(HexFormat.of().formatHex(row.getBytes("secret"))));
  }

  static String randomHex(int bytes) {
    byte[] random = new byte[bytes];
    RANDOM.nextBytes(random);
    return HexFormat.of().formatHex(random);
  }

  private static Key create(Handle db) {
    var key = new Key(randomHex(8), new Secret(randomHex(32)));
    db.execute("INSERT INTO token_key (kid, secret) VALUES (?, ?)", key.kid(), key.bytes());
    return key;
  }

  private static void lock(Handle db) {
    db.execute("SELECT pg_advisory_xact_lock(hashtextextended('token keys', 0))");
  }
}

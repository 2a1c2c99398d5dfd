package dev.holdfast.chain.anchor;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.InvalidCidException;
import dev.holdfast.platform.text.Printable;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One statement on a chain about a certificate or about a CID's owner.
 *
 * @param signer who made it, or empty where the chain does not show that
 * @param certificate the {@link RecordHash#id} that it is about
 * @param detail the type, the reason for a revocation, the new owner, or the previous version
 */
public record Anchor(
    Place place,
    Kind kind,
    String signer,
    @Nullable String certificate,
    @Nullable Cid cid,
    String detail,
    @Nullable Instant expiresAt) {
  private static final BigInteger LAST_SECOND = BigInteger.valueOf(253_402_300_799L);

  public enum Kind {
    CERTIFIED,
    REVOKED,
    REGISTERED,
    TRANSFERRED,
    VERSIONED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** {@code ordinal} orders the statements of an EVM block, or of a Solana transaction. */
  public record Place(String chain, long block, int ordinal, String transaction, Instant time) {}

  public Anchor {
    detail = Printable.of(detail, 512);
  }

  /** Any number of seconds that a stranger wrote, as a time that the database can hold. */
  public static Instant time(BigInteger unixSeconds) {
    return Instant.ofEpochSecond(unixSeconds.min(LAST_SECOND).longValueExact());
  }

  /** A certificate stands without a usable CID; it only earns no storage. */
  public static @Nullable Cid usableCid(String text) {
    try {
      return Cid.parse(text);
    } catch (InvalidCidException unusable) {
      return null;
    }
  }
}

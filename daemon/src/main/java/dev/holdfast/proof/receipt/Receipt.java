package dev.holdfast.proof.receipt;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.holdfast.ledger.catalog.Statement;
import dev.holdfast.platform.cid.Cid;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The signed message. Times are Unix seconds, and zero stands for "never" or "not measured". */
public record Receipt(
    String cid,
    String state,
    long size,
    long paidUntil,
    List<Grant> grants,
    int replicas,
    long replicasCheckedAt,
    String archiveDigest,
    long archiveCheckedAt,
    long issuedAt,
    String nonce) {
  /** Small enough for a JavaScript number, an {@link Instant}, and a sum over a descriptor. */
  private static final long LARGEST_NUMBER = (1L << 53) - 1;

  /** The seconds that one payment bought. {@code id} is the payment's on its chain. */
  public record Grant(String chain, String id, long time, long duration) {
    public Grant {
      requireNonNull(chain);
      requireNonNull(id);
      requireInRange(time, duration);
    }
  }

  public Receipt {
    requireNonNull(cid);
    requireNonNull(state);
    requireNonNull(nonce);
    grants = List.copyOf(grants);
    requireInRange(size, paidUntil, replicas, replicasCheckedAt, archiveCheckedAt, issuedAt);
    if (!archiveDigest.matches("0x\\p{XDigit}{64}")) {
      throw new IllegalArgumentException("archiveDigest is not 32 bytes in hex");
    }
  }

  public static Receipt of(Cid cid, Statement seen, Instant issuedAt, String nonce) {
    return new Receipt(
        cid.toString(),
        seen.state().toString(),
        requireNonNullElse(seen.size(), 0L),
        seconds(seen.paidUntil()),
        seen.grants().stream()
            .map(
                earned ->
                    new Grant(
                        earned.grant().chain(),
                        earned.paymentId(),
                        seconds(earned.grant().time()),
                        earned.grant().seconds()))
            .toList(),
        seen.replicas(),
        seconds(seen.replicasCheckedAt()),
        "0x" + requireNonNullElse(seen.carSha256(), "00".repeat(32)),
        seconds(seen.archiveCheckedAt()),
        seconds(issuedAt),
        nonce);
  }

  private static long seconds(@Nullable Instant time) {
    return time == null ? 0 : time.getEpochSecond();
  }

  private static void requireInRange(long... numbers) {
    if (Arrays.stream(numbers).anyMatch(number -> number < 0 || number > LARGEST_NUMBER)) {
      throw new IllegalArgumentException("a number is out of range");
    }
  }
}

package dev.holdfast.chain.evm;

import dev.holdfast.platform.db.Rows;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** One sender's transactions and their signed attempts. */
final class Outbox {
  record Entry(
      long nonce,
      EvmCall call,
      long gas,
      Instant createdAt,
      @Nullable String result,
      long minedBlock,
      @Nullable String minedHash,
      boolean isVoid) {}

  record Attempt(String hash, String signed, Fees fees, Instant signedAt) {}

  private final Jdbi jdbi;
  private final String chain;
  private final String sender;

  Outbox(Jdbi jdbi, String chain, String sender) {
    this.jdbi = jdbi;
    this.chain = chain;
    this.sender = sender;
  }

  /** The entry with the highest nonce that is not above this one. */
  Optional<Entry> latestUpTo(long nonce) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT * FROM evm_transaction WHERE chain = ? AND sender = ? AND nonce <= ? ORDER BY nonce DESC LIMIT 1",
                    chain,
                    sender,
                    nonce)
                .map(
                    (row, _) ->
                        new Entry(
                            row.getLong("nonce"),
                            new EvmCall(row.getString("recipient"), row.getString("data")),
                            row.getLong("gas"),
                            Rows.instant(row, "created_at"),
                            row.getString("result"),
                            row.getLong("mined_block"),
                            row.getString("mined_hash"),
                            row.getBoolean("void")))
                .findOne());
  }

  /** Oldest first, which is also cheapest first. */
  List<Attempt> attempts(long nonce) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT * FROM evm_attempt WHERE chain = ? AND sender = ? AND nonce = ? ORDER BY max_fee",
                    chain,
                    sender,
                    nonce)
                .map(
                    (row, _) ->
                        new Attempt(
                            row.getString("hash"),
                            row.getString("signed"),
                            new Fees(
                                Rows.integer(row, "max_fee"),
                                row.getObject("tip") == null ? null : Rows.integer(row, "tip")),
                            Rows.instant(row, "signed_at")))
                .list());
  }

  /** Returns false, and stores nothing, if another daemon took the nonce first. */
  boolean open(long nonce, EvmCall call, long gas, Attempt first) {
    return jdbi.inTransaction(
        db -> {
          int opened =
              db.execute(
                  "INSERT INTO evm_transaction VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
                  chain,
                  sender,
                  nonce,
                  call.to(),
                  call.data(),
                  gas,
                  first.signedAt());
          if (opened == 1) {
            add(nonce, first);
          }
          return opened == 1;
        });
  }

  void add(long nonce, Attempt attempt) {
    Fees fees = attempt.fees();
    jdbi.useHandle(
        db ->
            db.createUpdate(
                    "INSERT INTO evm_attempt VALUES (?, ?, ?, ?, ?, ?::numeric, ?::numeric, ?) ON CONFLICT DO NOTHING")
                .bind(0, chain)
                .bind(1, sender)
                .bind(2, nonce)
                .bind(3, attempt.hash())
                .bind(4, attempt.signed())
                .bind(5, fees.max().toString())
                .bind(6, Objects.toString(fees.tip(), null))
                .bind(7, attempt.signedAt())
                .execute());
  }

  static void voidAll(Handle db, String chain) {
    db.execute("UPDATE evm_transaction SET void = true WHERE chain = ? AND NOT void", chain);
  }

  /** Gives a void entry's nonce to another call. */
  void replace(long nonce, EvmCall call, Attempt attempt) {
    jdbi.useTransaction(
        db -> {
          db.execute(
              "UPDATE evm_transaction SET recipient = ?, data = ?, void = false WHERE chain = ? AND sender = ? AND nonce = ?",
              call.to(),
              call.data(),
              chain,
              sender,
              nonce);
          add(nonce, attempt);
        });
  }

  /** A null result says that the nonce is unused again. */
  void conclude(long nonce, @Nullable String result, long block, @Nullable String hash) {
    jdbi.useHandle(
        db ->
            db.createUpdate(
                    """
                    UPDATE evm_transaction SET result = :result, mined_block = :block, mined_hash = :hash
                    WHERE chain = :chain AND sender = :sender AND nonce = :nonce
                    """)
                .bind("result", result)
                .bind("block", block)
                .bind("hash", hash)
                .bind("chain", chain)
                .bind("sender", sender)
                .bind("nonce", nonce)
                .execute());
  }
}

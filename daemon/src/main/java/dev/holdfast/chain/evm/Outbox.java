package dev.holdfast.chain.evm;

import dev.holdfast.platform.db.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** One key's transactions on one chain id, and their signed attempts. */
record Outbox(Jdbi jdbi, long chainId, String sender) {
  /** {@code source} is the entry of {@code chains} that it was sent for. */
  record Entry(
      String source,
      long nonce,
      EvmCall call,
      long gas,
      Instant createdAt,
      @Nullable String result,
      long minedBlock,
      @Nullable String minedHash,
      boolean isVoid) {}

  record Attempt(String hash, String signed, Fees fees, Instant signedAt) {}

  /** The entry with the highest nonce that is not above this one. */
  Optional<Entry> latestUpTo(long nonce) {
    return latest("chain_id = ? AND sender = ? AND nonce <= ?", chainId, sender, nonce);
  }

  /**
   * The last for a contract. One that was called off counts, since it may have been mined first.
   */
  Optional<Entry> previous(EvmContract to, long nonce) {
    return latest(
        "chain = ? AND sender = ? AND nonce < ? AND recipient IN (?, sender)",
        to.name(),
        sender,
        nonce,
        to.address());
  }

  /** Whether this very call is in flight or has succeeded. */
  boolean holds(EvmCall call) {
    return jdbi.withHandle(
        db ->
            db.select(
                    """
                    SELECT EXISTS (SELECT FROM evm_transaction WHERE md5(data) = md5(?) AND chain_id = ?
                      AND sender = ? AND recipient = ? AND (result IS NULL OR result = 'succeeded'))
                    """,
                    call.data(),
                    chainId,
                    sender,
                    call.to())
                .mapTo(boolean.class)
                .one());
  }

  private Optional<Entry> latest(String condition, Object... arguments) {
    String sql =
        "SELECT * FROM evm_transaction WHERE " + condition + " ORDER BY nonce DESC LIMIT 1";
    return jdbi.withHandle(db -> db.select(sql, arguments).map((row, _) -> entry(row)).findOne());
  }

  private static Entry entry(ResultSet row) throws SQLException {
    return new Entry(
        row.getString("chain"),
        row.getLong("nonce"),
        new EvmCall(row.getString("recipient"), row.getString("data")),
        row.getLong("gas"),
        Rows.instant(row, "created_at"),
        row.getString("result"),
        row.getLong("mined_block"),
        row.getString("mined_hash"),
        row.getBoolean("void"));
  }

  /** Oldest first, which is also cheapest first. */
  List<Attempt> attempts(Entry entry) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT * FROM evm_attempt WHERE chain = ? AND sender = ? AND nonce = ? ORDER BY max_fee",
                    entry.source(),
                    sender,
                    entry.nonce())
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
  boolean open(String source, long nonce, EvmCall call, long gas, Attempt first) {
    return jdbi.inTransaction(
        db -> {
          int opened =
              db.execute(
                  """
                  INSERT INTO evm_transaction (chain, chain_id, sender, nonce, recipient, data, gas, created_at)
                  VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING
                  """,
                  source,
                  chainId,
                  sender,
                  nonce,
                  call.to(),
                  call.data(),
                  gas,
                  first.signedAt());
          if (opened == 1) {
            add(source, nonce, first);
          }
          return opened == 1;
        });
  }

  void add(String source, long nonce, Attempt attempt) {
    jdbi.useHandle(
        db ->
            db.execute(
                "INSERT INTO evm_attempt VALUES (?, ?, ?, ?, ?, ?::numeric, ?::numeric, ?) ON CONFLICT DO NOTHING",
                source,
                sender,
                nonce,
                attempt.hash(),
                attempt.signed(),
                attempt.fees().max().toString(),
                Objects.toString(attempt.fees().tip(), null),
                attempt.signedAt()));
  }

  static void voidAll(Handle db, String source) {
    db.execute("UPDATE evm_transaction SET void = true WHERE chain = ? AND NOT void", source);
  }

  void callOff(Entry entry) {
    update(entry, "void = true");
  }

  /** Gives a void entry's nonce to another call. */
  void replace(Entry entry, EvmCall call, Attempt attempt) {
    jdbi.useTransaction(
        _ -> {
          update(entry, "recipient = ?, data = ?, void = false", call.to(), call.data());
          add(entry.source(), entry.nonce(), attempt);
        });
  }

  /** A null result says that the nonce is unused again. */
  void conclude(Entry entry, @Nullable String result, long block, @Nullable String hash) {
    update(entry, "result = ?, mined_block = ?, mined_hash = ?", result, block, hash);
  }

  private void update(Entry entry, String assignments, @Nullable Object... values) {
    String sql =
        "UPDATE evm_transaction SET "
            + assignments
            + " WHERE chain = ? AND sender = ? AND nonce = ?";
    Object[] arguments =
        Stream.concat(Stream.of(values), Stream.of(entry.source(), sender, entry.nonce()))
            .toArray();
    jdbi.useHandle(db -> db.execute(sql, arguments));
  }
}

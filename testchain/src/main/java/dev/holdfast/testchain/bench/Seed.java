package dev.holdfast.testchain.bench;

import java.util.stream.Gatherers;
import java.util.stream.IntStream;

/**
 * Writes a ledger straight into a database, as if its content had been paid for, pinned and settled
 * on a chain that the daemon does not follow. The content itself is nowhere.
 *
 * <p>Root n was paid for 30 days, n tenths of a second after the first. Every tenth root has
 * expired. Each has three blocks, and each payer has a hundred roots.
 */
final class Seed {
  static final String CHAIN = "seeded";

  private static final String CREDIT = 65_536L * 30 * 86_400 + "::numeric";

  private Seed() {}

  static String root(int n) {
    return Contents.cidOf("0 " + n);
  }

  static String child(int n) {
    return Contents.cidOf("1 " + n);
  }

  static String payer(int n) {
    return "payer" + n / 100;
  }

  static void roots(Sql sql, int count) {
    sql.run(
        "CREATE TEMP TABLE seed (n bigint GENERATED ALWAYS AS IDENTITY (MINVALUE 0), cid text)");
    IntStream.range(0, count)
        .mapToObj(Seed::root)
        .gather(Gatherers.windowFixed(50_000))
        .forEach(cids -> sql.run("INSERT INTO seed (cid) SELECT unnest(?)", cids));
    addChain(sql);
    sql.run(
        """
        SET maintenance_work_mem = '256MB'; SET session_replication_role = replica;
        CREATE TEMP VIEW paid AS SELECT *, n + 1 AS id, n %% 10 = 0 AS expired, date_trunc('day', now())
          - CASE WHEN n %% 10 = 0 THEN interval '32 days' ELSE interval '2 days' END + n / 10 * interval '1 s' AS time FROM seed;
        INSERT INTO content (id, cid, created_at, state, paid_until, wanted, lapsed_at, review_at, size, blocks, stored,
          archived, replicas, replicated, pinned_at, car_length, media_type, announced) OVERRIDING SYSTEM VALUE
        SELECT id, cid, time, CASE WHEN expired THEN 'expired' ELSE 'pinned' END, time + interval '30 days', NOT expired,
          CASE WHEN expired THEN now() END, CASE WHEN NOT expired THEN time + interval '30 days' END, 12288, 3, true,
          true, 2, true, time, 12500, 'image/png', CASE WHEN expired THEN 'expired' ELSE 'pinned' END FROM paid;
        INSERT INTO chain_event (id, chain, position, block, transaction, time, fingerprint, kind, payment_id, payer,
          refund_to, token, amount, byte_seconds, cid) OVERRIDING SYSTEM VALUE
        SELECT id, '%s', id, id, 'tx' || n, time, n, 'pin', n, 'payer' || n / 100, 'payer', 'token', 1, %s, cid FROM paid;
        INSERT INTO decision (event_id, accept, closed, decided_at) SELECT id, true, true, time FROM paid;
        INSERT INTO archive_copy SELECT id, 'storj', time, 12500 FROM paid;
        INSERT INTO provider_usage SELECT 'archive', 'storj', count(*), sum(length), sum(billed_length(length)) FROM archive_copy;
        INSERT INTO content_history (content_id, time, kind, detail) SELECT id, time, 'pinned', 'Seeded.' FROM paid;
        INSERT INTO keeper_task (content_id, due_at) SELECT id, now() + interval '7 days' FROM paid WHERE expired;
        INSERT INTO block SELECT id, 100 + b * 4100, 4096, 85, '\\x1220' || sha256(convert_to(b || ' ' || n, 'UTF8'))
        FROM paid, generate_series(0, 2) b ORDER BY id;
        SELECT setval(pg_get_serial_sequence(t, 'id'), %d) FROM unnest('{content,chain_event}'::text[]) t;
        INSERT INTO escrow_mark VALUES ('%1$s', 1e12);
        RESET session_replication_role
        """
            .formatted(CHAIN, CREDIT, count));
    sql.run("VACUUM ANALYZE");
    sql.run("CHECKPOINT");
  }

  private static void addChain(Sql sql) {
    sql.run(
        "INSERT INTO chain (name, identity, escrow, confirmed_position, final_position) VALUES ('%s', '%1$s', false, 1e12, 1e12)"
            .formatted(CHAIN));
  }

  /**
   * Gives each root a pin request and a token. Every wallet has a hundred of each, as {@code usual}
   * does, but {@code busy} has so many more. Somebody must have signed in, so that there is a key.
   */
  static void wallets(Sql sql, String usual, String busy, int more) {
    sql.run(
        """
        CREATE TEMP VIEW owned AS SELECT *, now() - id * interval '1 ms' AS time,
          CASE WHEN id BETWEEN 101 AND 200 THEN '%s' WHEN id BETWEEN 201 AND 300 + %d THEN '%s'
            ELSE 'payer' || id / 100 END AS wallet FROM content;
        INSERT INTO pin_request (request_id, wallet, created, cid, cid_as_given, origins, meta, size, covered_until)
        SELECT gen_random_uuid(), wallet, time, cid, cid, '{}', '{}', size, paid_until FROM owned;
        INSERT INTO token (id, kid, wallet, scopes, label, issued_at, expires_at)
        SELECT gen_random_uuid(), kid, wallet, 'pins:read', '', time, time + interval '1 day' FROM owned, token_key
        """
            .formatted(usual, more, busy));
    sql.run("VACUUM ANALYZE pin_request, token");
  }

  /** Logs an event for each root, in order, with ids from {@code first} on. */
  static void events(Sql sql, long first) {
    sql.run(
        """
        INSERT INTO event SELECT %d + id - 1, now(), 'pinned', cid, json_build_object('cid', cid) FROM content ORDER BY id;
        UPDATE event_log SET pruned_through = %1$d - 1
        """
            .formatted(first));
    sql.run("VACUUM ANALYZE event");
    sql.run("CHECKPOINT");
  }

  /** Adds accepted payments of 30 days to a root, which the ledger has yet to see. */
  static void payments(Sql sql, int root, int count) {
    sql.run(
        """
        WITH added AS (
          INSERT INTO chain_event (chain, position, block, transaction, time, fingerprint, kind, payment_id, payer,
            refund_to, token, amount, byte_seconds, cid)
          SELECT '%s', p, p, 'tx' || p, now(), p, 'pin', p, 'fan', 'fan', 'token', 1, %s, '%s'
          FROM generate_series(1, %d) n, LATERAL (SELECT n + (SELECT max(position) FROM chain_event) AS p) position
          RETURNING id)
        INSERT INTO decision (event_id, accept, closed) SELECT id, true, true FROM added
        """
            .formatted(CHAIN, CREDIT, root(root), count));
    sql.run("VACUUM ANALYZE chain_event, decision");
  }
}

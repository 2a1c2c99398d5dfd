package dev.holdfast.serve.gateway;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.db.Columns;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.platform.http.HttpError;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/**
 * Finds the roots that could pay for a CID. Those who ask while a query is under way share the
 * next, so a flood of unpaid CIDs takes one connection and little of it, and no answer is stale.
 */
final class Candidates {
  /** Under another codec a block's bytes could read as links to unpaid blocks. Raw has no links. */
  private static final String QUERY =
      """
      SELECT a.n, c.* FROM unnest(:cid::text[], :hash::bytea[], :codec::bigint[]) WITH ORDINALITY a (cid, hash, codec, n),
      LATERAL (
        SELECT id, cid, state, blocked, paid_until, pinned_at FROM root WHERE cid = a.cid
        UNION ALL (
          SELECT id, cid, state, blocked, paid_until, pinned_at FROM root_block b JOIN root ON id = content_id
          WHERE multihash = a.hash AND a.codec IN (b.codec, %d) AND pinned_at IS NOT NULL
          ORDER BY (blocked IS NULL AND paid_until > :now) DESC NULLS LAST, paid_until DESC NULLS LAST, id
          LIMIT 1)) c
      """
          .formatted(Codec.RAW);

  private static final int BATCH = 500;
  private static final int MOST_WAITING = 20 * BATCH;

  record Candidate(
      long id,
      Cid root,
      String state,
      @Nullable String blocked,
      @Nullable Instant paidUntil,
      boolean held) {
    private static Candidate read(ResultSet row) throws SQLException {
      return new Candidate(
          row.getLong("id"),
          Cid.parseBare(row.getString("cid")),
          row.getString("state"),
          row.getString("blocked"),
          Rows.nullableInstant(row, "paid_until"),
          row.getObject("pinned_at") != null);
    }

    Stream<PaidRoot> paidRootAt(Instant now) {
      return held && blocked == null && paidUntil != null && paidUntil.isAfter(now)
          ? Stream.of(new PaidRoot(id, root, paidUntil))
          : Stream.empty();
    }
  }

  private record Question(Cid cid, CompletableFuture<List<Candidate>> answer) {}

  private final Jdbi jdbi;
  private final Clock clock;
  private final BlockingQueue<Question> waiting = new LinkedBlockingQueue<>(MOST_WAITING);
  private final AtomicBoolean asking = new AtomicBoolean();

  Candidates(Jdbi jdbi, Clock clock) {
    this.jdbi = jdbi;
    this.clock = clock;
  }

  /** The CID as a root, and the best root that holds it as a block. */
  List<Candidate> of(Cid cid) {
    var question = new Question(cid, new CompletableFuture<>());
    if (!waiting.offer(question)) {
      throw GatewayErrors.busy();
    }
    if (asking.compareAndSet(false, true)) {
      Thread.startVirtualThread(this::askUntilNoneWait);
    }
    try {
      return question.answer().join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof HttpError error ? error : e;
    }
  }

  private void askUntilNoneWait() {
    do {
      var batch = new ArrayList<Question>();
      try {
        if (waiting.drainTo(batch, BATCH) > 0) {
          answer(batch);
        }
      } catch (RuntimeException failure) {
        // Those behind would each wait for the same failure in turn.
        waiting.drainTo(batch);
        HttpError error = HttpError.of(failure);
        batch.forEach(question -> question.answer().completeExceptionally(error));
      } finally {
        asking.set(false);
      }
    } while (!waiting.isEmpty() && asking.compareAndSet(false, true));
  }

  private void answer(List<Question> batch) {
    Map<Integer, List<Candidate>> found =
        jdbi.withHandle(
            db ->
                new Columns<>(batch)
                    .with("cid", Question::cid)
                    .with("hash", question -> question.cid().multihash())
                    .with("codec", question -> question.cid().codec())
                    .bindTo(db.createQuery(QUERY))
                    .bind("now", clock.instant())
                    .map((row, _) -> Map.entry(row.getInt("n") - 1, Candidate.read(row)))
                    .collect(Rows.groupedByKey()));
    for (int i = 0; i < batch.size(); i++) {
      batch.get(i).answer().complete(found.getOrDefault(i, List.of()));
    }
  }
}

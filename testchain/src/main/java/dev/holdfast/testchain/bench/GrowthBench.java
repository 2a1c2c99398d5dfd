package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Api;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.bench.Sizes.Side;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The same questions to two daemons, one with ten times as many roots as the other. */
final class GrowthBench {
  private static final String PAGES_READ =
      "SELECT blks_hit + blks_read FROM pg_stat_database WHERE datname = current_database()";

  private final Bench bench;
  private final Sizes sizes;
  private final List<Finding> findings = new ArrayList<>();
  private int sweeps;

  GrowthBench(Bench bench) {
    this.bench = bench;
    this.sizes = new Sizes(bench);
  }

  List<Finding> run() {
    findings.add(sizes.compare("Start-up", "pages read", 1, GrowthBench::startUp));
    sizes.both().forEach(side -> side.daemon().start());
    findings.add(sizes.requests("Status of a CID", GrowthBench::lookUp));
    findings.add(sizes.requests("Gateway authorisation", GrowthBench::authorise));
    var lists = new ListsBench(bench, sizes);
    findings.addAll(lists.ledger());
    findings.add(
        sizes.compare(
            "Idle for 10 s, with status and metrics polled",
            "pages read",
            bench.rounds(),
            GrowthBench::idle));
    findings.add(
        sizes.compare(
            "Expiry of " + bench.scaled(1000) + " roots", "ms", 3 * bench.rounds(), this::expire));
    Side large = sizes.large();
    findings.add(
        Finding.alone(
            "The database, for each root of three blocks and one payment",
            "bytes",
            (double) large.number("SELECT pg_database_size(current_database()) / " + large.roots()),
            Target.NONE));
    findings.add(
        Finding.alone(
            "Of that, for each block",
            "bytes",
            (double) large.number("SELECT pg_total_relation_size('block') / " + 3L * large.roots()),
            Target.NONE));
    manyPayments();
    findings.addAll(lists.walletsAndEvents());
    return findings;
  }

  private static void lookUp(Side side) {
    int n = side.anyRoot();
    Api.Content content = side.daemon().api().content(Seed.root(n));
    Bench.verify(
        content.state().equals(n % 10 == 0 ? "expired" : "pinned")
            && content.payments().getFirst().id().equals("" + n),
        content);
  }

  /** A block of an expired root takes the whole look-up, and no node is needed for the answer. */
  private static void authorise(Side side) {
    int n = side.anyRoot() / 10 * 10;
    Reply reply = side.daemon().gateway().get("/ipfs/" + Seed.child(n));
    Bench.verify(reply.status() == 402 && reply.text().contains(Seed.root(n)), reply);
  }

  private static double startUp(Side side) {
    long before = side.number(PAGES_READ);
    side.daemon().start();
    Stopwatch.rest(3000);
    side.daemon().stop();
    return side.number(PAGES_READ) - before;
  }

  /** A server process reports what it has read at its own pace, so the window has a lead-in. */
  private static double idle(Side side) {
    Stopwatch.rest(11_000);
    long before = side.number(PAGES_READ);
    for (int second = 0; second < 10; second++) {
      side.daemon().api().get("/v1/status").orFail();
      side.daemon().api().get("/metrics").orFail();
      Stopwatch.rest(1000);
    }
    return side.number(PAGES_READ) - before;
  }

  /** Roots that were paid for until just now have their payments moved back a month. */
  private double expire(Side side) {
    int count = bench.scaled(1000);
    String chosen =
        "SELECT %d + n * %d FROM generate_series(0, %d) n"
            .formatted(2 + sweeps % 9 + sweeps / 9 * 10, side.roots() / count, count - 1);
    sweeps++;
    try (var sql = new Sql(side.database())) {
      sql.run(
          """
          UPDATE chain_event SET time = now() - interval '30 days 1 s' WHERE id IN (%s);
          UPDATE content SET review_at = now(), paid_until = now() WHERE id IN (%1$s); NOTIFY holdfast_ledger
          """
              .formatted(chosen));
      double millis = awaitReviews(sql);
      Bench.verify(
          sql.number(
                  "SELECT count(*) FROM content WHERE state = 'expired' AND id IN (" + chosen + ")")
              == count,
          "roots did not expire");
      return millis;
    }
  }

  private static double awaitReviews(Sql sql) {
    return Stopwatch.millis(
        () ->
            Stopwatch.poll(
                "the ledger",
                5,
                () ->
                    sql.number(
                            "SELECT 1 FROM content WHERE review_at <= now() ORDER BY review_at LIMIT 1")
                        == 0));
  }

  private void manyPayments() {
    Side side = sizes.small();
    int few = bench.scaled(10_000);
    try (var sql = new Sql(side.database())) {
      Seed.payments(sql, 91, few - 1);
      Seed.payments(sql, 92, 10 * few - 1);
      List<List<Double>> times =
          bench.interleave(
              3 * bench.rounds(),
              List.of(() -> review(side, sql, 92, 10 * few), () -> review(side, sql, 91, few)));
      findings.add(
          new Finding(
              "Assessing and showing a CID with " + Series.figure(10 * few) + " payments",
              "ms",
              new Series(times.getFirst()),
              "with a tenth of them",
              new Series(times.getLast()),
              Target.atMost(10)));
    }
  }

  private static double review(Side side, Sql sql, int root, int payments) {
    Instant first =
        Instant.ofEpochSecond(
            sql.number(
                "SELECT extract(epoch FROM time) FROM chain_event WHERE id = " + (root + 1)));
    Instant end =
        Collections.min(
            List.of(
                first.plus(Duration.ofDays(30L * payments)),
                Instant.parse("9999-12-31T23:59:59Z")));
    sql.run(
        "UPDATE content SET review_at = now(), paid_until = now() WHERE id = "
            + (root + 1)
            + "; NOTIFY holdfast_ledger");
    var watch = new Stopwatch();
    var _ = awaitReviews(sql);
    Api.Content content = side.daemon().api().content(Seed.root(root));
    Bench.verify(end.equals(content.paidUntil()), content.paidUntil() + " for " + end);
    return watch.millis();
  }
}

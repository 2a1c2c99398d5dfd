package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Api;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Reply;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** The same questions to two daemons, one with ten times as many roots as the other. */
final class GrowthBench {
  private static final Target FLAT = Target.atMost(1.5);

  private static final String PAGES_READ =
      "SELECT blks_hit + blks_read FROM pg_stat_database WHERE datname = current_database()";

  private record Side(Daemon daemon, String database, int roots) {
    int anyRoot() {
      return ThreadLocalRandom.current().nextInt(roots);
    }

    long number(String query) {
      try (var sql = new Sql(database)) {
        return sql.number(query);
      }
    }
  }

  private final Bench bench;
  private final List<Side> sides;
  private final List<Finding> findings = new ArrayList<>();
  private int sweeps;

  GrowthBench(Bench bench) {
    this.bench = bench;
    this.sides = List.of(seeded(10 * bench.scaled(100_000)), seeded(bench.scaled(100_000)));
  }

  /** Audits would find the content missing, and their cost is set by their budget anyway. */
  private Side seeded(int roots) {
    String database = bench.stack().postgres().newDatabase();
    Daemon daemon = bench.daemon(database);
    daemon.config().set("audit.interval", "7d").remove("chains.anvil.operator_key_file");
    daemon.start();
    daemon.stop();
    try (var sql = new Sql(database)) {
      Seed.roots(sql, roots);
    }
    return new Side(daemon, database, roots);
  }

  List<Finding> run() {
    compare("Start-up", "pages read", 1, GrowthBench::startUp);
    sides.forEach(side -> side.daemon().start());
    requests("Status of a CID", GrowthBench::lookUp);
    requests("Gateway authorisation", GrowthBench::authorise);
    lists();
    compare(
        "Idle for 10 s, with status and metrics polled",
        "pages read",
        bench.rounds(),
        GrowthBench::idle);
    compare("Expiry of " + bench.scaled(1000) + " roots", "ms", 3 * bench.rounds(), this::expire);
    Side large = sides.getFirst();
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
    return findings;
  }

  private void lists() {
    String week =
        Instant.now().plus(Duration.ofDays(31)).truncatedTo(ChronoUnit.SECONDS).toString();
    Instant firstHour =
        Instant.ofEpochSecond(
            sides
                .getFirst()
                .number("SELECT extract(epoch FROM min(created_at)) + 3600 FROM content"));
    list("content", _ -> "", 50);
    list("content", side -> "before=" + (51 + side.anyRoot()), 50);
    list("content", _ -> "state=pinned", 50);
    list("content", _ -> "state=expired", 50);
    list("content", _ -> "state=failed", 0);
    list("content", side -> "payer=" + Seed.payer(side.anyRoot()), 50);
    list("content", _ -> "chain=" + Seed.CHAIN, 50);
    list("content", _ -> "chain=anvil", 0);
    list("content", _ -> "expiresBefore=" + week, 50);
    list("content", _ -> "createdBefore=" + firstHour, 50);
    list("content", _ -> "mediaType=image/*", 50);
    list("content", side -> "q=" + Seed.root(side.anyRoot()).substring(0, 20), 1);
    list("payments", _ -> "", 50);
    list("payments", _ -> "status=accepted", 50);
    list("payments", _ -> "kind=parse", 0);
    list("payments", _ -> "status=owed", 0);
    list("payments", _ -> "status=refunded", 0);
    list("payments", _ -> "status=escrowed", 0);
    list("payments", side -> "payer=" + Seed.payer(side.anyRoot()), 50);
    list("payments", side -> "transaction=tx" + side.anyRoot(), 1);
  }

  private void list(String name, Function<Side, String> query, int rows) {
    String example =
        query.apply(sides.getFirst()).replaceAll("(before|payer|q|transaction|Before)=.*", "$1=");
    requests(
        "A page of /v1/" + name + (example.isEmpty() ? "" : "?" + example),
        side -> {
          Reply page = side.daemon().api().get("/v1/" + name + "?" + query.apply(side)).orFail();
          Bench.verify(page.json().required("results").size() == rows, page);
        });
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
    Side side = sides.getLast();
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

  private void requests(String work, Consumer<Side> request) {
    ToDoubleFunction<Side> timed = side -> Stopwatch.millis(() -> request.accept(side));
    var watch = new Stopwatch();
    for (int warmUp = 0; warmUp < 100 && watch.seconds() < 2; warmUp++) {
      sides.forEach(request);
    }
    compare(work, "ms", 10 * bench.rounds(), timed);
  }

  private void compare(String work, String unit, int rounds, ToDoubleFunction<Side> measure) {
    List<List<Double>> samples =
        bench.interleave(
            rounds,
            sides.stream()
                .<Supplier<Double>>map(side -> () -> measure.applyAsDouble(side))
                .toList());
    findings.add(
        new Finding(
            work + " among " + Series.figure(sides.getFirst().roots()),
            unit,
            new Series(samples.getFirst()),
            "among " + Series.figure(sides.getLast().roots()),
            new Series(samples.getLast()),
            FLAT));
  }
}

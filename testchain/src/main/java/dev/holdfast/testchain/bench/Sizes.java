package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Daemon;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** Two seeded daemons, one ten times the size of the other, which are measured in turn. */
final class Sizes {
  private static final Target FLAT = Target.atMost(1.5);

  record Side(Daemon daemon, String database, int roots) {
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

  Sizes(Bench bench) {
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

  List<Side> both() {
    return sides;
  }

  Side large() {
    return sides.getFirst();
  }

  Side small() {
    return sides.getLast();
  }

  Finding requests(String work, Consumer<Side> request) {
    return requests(work, request, FLAT);
  }

  Finding requests(String work, Consumer<Side> request, Target target) {
    var watch = new Stopwatch();
    for (int warmUp = 0; warmUp < 100 && watch.seconds() < 2; warmUp++) {
      sides.forEach(request);
    }
    return compare(
        work,
        "ms",
        10 * bench.rounds(),
        side -> Stopwatch.millis(() -> request.accept(side)),
        target);
  }

  Finding compare(String work, String unit, int rounds, ToDoubleFunction<Side> measure) {
    return compare(work, unit, rounds, measure, FLAT);
  }

  private Finding compare(
      String work, String unit, int rounds, ToDoubleFunction<Side> measure, Target target) {
    List<List<Double>> samples =
        bench.interleave(
            rounds,
            sides.stream()
                .<Supplier<Double>>map(side -> () -> measure.applyAsDouble(side))
                .toList());
    return new Finding(
        work + " among " + Series.figure(large().roots()),
        unit,
        new Series(samples.getFirst()),
        "among " + Series.figure(small().roots()),
        new Series(samples.getLast()),
        target);
  }
}

package dev.holdfast.app.cli;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.ledger.content.Backlog;
import dev.holdfast.ledger.content.Maintenance;
import dev.holdfast.ledger.content.Tasks;
import dev.holdfast.platform.adminlog.AdminLog;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.storage.ipfs.Placement;
import dev.holdfast.storage.keeper.Cordons;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code admin queue}, {@code admin retry} and {@code admin log}. */
final class QueueCommands {
  private QueueCommands() {}

  static final class Limit {
    @Option(
        names = "--limit",
        paramLabel = "N",
        defaultValue = "50",
        description = "How many to list (default: 50).")
    int given;

    int checked() {
      if (given < 1 || given > 100_000) {
        throw new IllegalArgumentException("--limit: write from 1 to 100000");
      }
      return given;
    }
  }

  @Command(name = "queue", description = "Show what the keeper is working on, and why it is stuck.")
  static final class Queue extends OperatorCommand implements Runnable {
    private record View(
        Tasks.Depth depth,
        @Nullable Instant maintenanceUntil,
        List<Placement.Peer> cordoned,
        List<Backlog.Entry> tasks) {}

    @Mixin Limit limit;

    @Override
    public void run() {
      int most = limit.checked();
      View view =
          config.withDatabase(
              (_, jdbi) ->
                  new View(
                      new Tasks(jdbi).depth(),
                      new Maintenance(jdbi).until().orElse(null),
                      new Cordons(jdbi).peers(),
                      jdbi.withHandle(db -> Backlog.first(db, most))));
      output.result(view, () -> describe(view));
    }

    private static String describe(View view) {
      Tasks.Depth depth = view.depth();
      var text = new StringBuilder();
      text.append(Output.line("Active", depth.active()))
          .append(
              Output.line(
                  "Waiting", depth.waiting() + ", of which " + depth.retrying() + " have failed"))
          .append(Output.line("Paused to", view.maintenanceUntil()));
      view.cordoned()
          .forEach(peer -> text.append(Output.line("Cordoned", peer.name() + " " + peer.id())));
      for (Backlog.Entry task : view.tasks()) {
        text.append(
            "%s  %-8s  %-8s  %3d tries  %s%n"
                .formatted(
                    task.cid(),
                    task.work(),
                    task.state(),
                    task.attempts(),
                    requireNonNullElse(task.error(), "")));
      }
      return text.toString();
    }
  }

  @Command(name = "retry", description = "Try failing work again now, with a whole fetch deadline.")
  static final class Retry extends OperatorCommand implements Runnable {
    private record Retried(int retried) {}

    @Parameters(
        arity = "0..1",
        paramLabel = "CID",
        description = "One root. Without it, give --all.")
    Optional<String> cid = Optional.empty();

    @Option(names = "--all", description = "Everything that is being retried.")
    boolean all;

    @Override
    public void run() {
      if (all == cid.isPresent()) {
        throw new IllegalArgumentException("give either a CID or --all");
      }
      Optional<Cid> root = cid.map(Order::cid);
      int count = config.inTransaction(db -> retry(db, root));
      output.result(new Retried(count), () -> count + " roots are tried again now.");
    }

    private static int retry(Handle db, Optional<Cid> root) {
      int count = Backlog.retry(db, root);
      if (count == 0 && root.isPresent()) {
        throw new IllegalStateException(
            "no work on it is being retried; see `admin queue`. If it has failed for good, its payment goes back and a new one starts it again");
      }
      AdminLog.record(db, "retry", root.map(Cid::toString).orElse("all"), count + " roots");
      return count;
    }
  }

  @Command(name = "log", description = "Show the audit log, newest first.")
  static final class Log extends OperatorCommand implements Runnable {
    @Option(
        names = "--action",
        paramLabel = "NAME",
        description = "Only one kind, such as withdraw.")
    Optional<String> action = Optional.empty();

    @Option(
        names = "--before",
        paramLabel = "ID",
        description = "Only entries older than this one.")
    long before = Long.MAX_VALUE;

    @Mixin Limit limit;

    @Override
    public void run() {
      int most = limit.checked();
      List<AdminLog.Entry> entries =
          config.withDatabase((_, jdbi) -> AdminLog.read(jdbi, action, before, most));
      output.result(
          entries, () -> entries.isEmpty() ? "No entries." : Output.each(entries, Log::line));
    }

    private static String line(AdminLog.Entry entry) {
      Instant at = entry.at().truncatedTo(ChronoUnit.SECONDS);
      return "%d  %s  %s  %s  %s  %s%n"
          .formatted(
              entry.id(), at, entry.actor(), entry.action(), entry.subject(), entry.detail());
    }
  }
}

package dev.holdfast.app.cli;

import dev.holdfast.ops.admin.Peers;
import dev.holdfast.platform.text.Units;
import dev.holdfast.storage.ipfs.Nodes;
import dev.holdfast.storage.ipfs.Placement;
import dev.holdfast.storage.ipfs.Replicas;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code admin drain} and {@code admin uncordon}. */
abstract class PeerCommand extends OperatorCommand implements Callable<Integer> {
  @Parameters(paramLabel = "PEER", description = "A cluster peer's name or id.")
  String peer;

  @Option(names = "--dry-run", description = "Say what would be moved, and change nothing.")
  boolean dryRun;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      defaultValue = "1h",
      description = "How long one root may take to be copied (default: 1h).")
  String timeout;

  @Command(
      name = "drain",
      description =
          "Give a cluster peer no more pins, and move those that it has to the others. Safe to repeat.")
  static final class Drain extends PeerCommand {
    @Override
    public Integer call() {
      return report(peers -> peers.drain(peer, dryRun, output::progress));
    }
  }

  @Command(
      name = "uncordon",
      description = "Undo `drain`, and give the peer the pins that are short of copies.")
  static final class Uncordon extends PeerCommand {
    @Override
    public Integer call() {
      return report(peers -> peers.uncordon(peer, dryRun, output::progress));
    }
  }

  int report(Function<Peers, Peers.Report> change) {
    Duration patience = Options.duration("--timeout", timeout);
    Peers.Report report =
        config.withDatabase(
            (settings, jdbi) -> {
              Placement cluster =
                  new Replicas(settings.ipfs(), new Nodes(settings.ipfs()))
                      .cluster()
                      .orElseThrow(
                          () ->
                              new IllegalStateException(
                                  "this needs ipfs.cluster; a single Kubo has no peers"));
              return change.apply(new Peers(jdbi, cluster, patience, Clock.systemUTC()));
            });
    output.result(
        report,
        () ->
            Output.each(
                    report.obstacles(), move -> move.cid() + " is left: " + move.obstacle() + "\n")
                + "%s %d roots (%s)%s"
                    .formatted(
                        dryRun ? "Would move" : "Moved",
                        report.moved(),
                        Units.bytes(report.bytes()),
                        report.left() == 0
                            ? "."
                            : "; " + report.left() + " are left. Run this again."));
    return report.left() == 0 ? 0 : 1;
  }
}

package dev.holdfast.app.cli;

import dev.holdfast.app.daemon.Recovery;
import java.time.Clock;
import picocli.CommandLine.Command;

@Command(
    name = "recover",
    description =
        "Rebuild a lost database from the chains and the archive. Run it before starting the daemon on an empty or restored database. It deletes nothing and is safe to repeat.")
final class RecoverCommand extends OperatorCommand implements Runnable {

  @Override
  public void run() {
    Recovery.Report report =
        new Recovery(config.settings(), Clock.systemUTC(), output::progress).run();
    output.result(
        report,
        () ->
            "Read %d payments. Of their roots, %d are in the archive, %d had been released, and %d were not found.%nStart the daemon: it checks the replicas and restores what is missing."
                .formatted(
                    report.payments(), report.archived(), report.released(), report.notFound()));
  }
}

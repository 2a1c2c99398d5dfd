package dev.holdfast.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.ledger.bookkeeper.LedgerCheck;
import dev.holdfast.ledger.catalog.PaymentExport;
import dev.holdfast.ledger.journal.Payments;
import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "ledger",
    description = "Export or check the books.",
    subcommands = {LedgerCommand.Export.class, LedgerCommand.Check.class})
final class LedgerCommand {
  @Command(
      name = "export",
      description = "Print every payment and what became of it, oldest first.")
  static final class Export extends OperatorCommand implements Runnable {
    enum Format {
      CSV,
      JSON
    }

    @Option(names = "--format", defaultValue = "csv", description = "csv (the default) or json.")
    Format format;

    @Override
    public void run() {
      var out = new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.out, UTF_8)));
      boolean failed =
          config.withDatabase(
              (_, jdbi) -> {
                var export = new PaymentExport(new Payments(jdbi), out);
                if (output.json || format == Format.JSON) {
                  export.json();
                } else {
                  export.csv();
                }
                return out.checkError() || System.out.checkError();
              });
      if (failed) {
        throw new IllegalStateException("the export could not be written whole");
      }
    }
  }

  @Command(
      name = "check",
      description =
          "Read every chain afresh and hold the database against it. Fails if they differ.")
  static final class Check extends OperatorCommand implements Callable<Integer> {

    @Override
    public Integer call() {
      LedgerCheck.Report report =
          config.withDatabase((settings, jdbi) -> new LedgerCheck(jdbi).run(settings.chains()));
      output.result(
          report,
          () ->
              Output.each(report.problems(), problem -> problem + "\n")
                  + "Checked %d events and %d paid periods: %s"
                      .formatted(
                          report.events(),
                          report.periods(),
                          report.ok()
                              ? "the database agrees with the chains"
                              : report.problems().size() + " differences"));
      return report.ok() ? 0 : 1;
    }
  }
}

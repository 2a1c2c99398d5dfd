package dev.holdfast.app.cli;

import dev.holdfast.app.daemon.Doctor;
import dev.holdfast.platform.checkup.Finding;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
    name = "doctor",
    description =
        "Try every dependency as the daemon uses it, and say how to fix what fails. It is safe beside a running daemon.")
final class DoctorCommand extends OperatorCommand implements Callable<Integer> {
  private record Report(boolean ok, List<Finding> checks) {}

  @Override
  public Integer call() {
    List<Finding> findings = new Doctor(config.settings(), Clock.systemUTC()).run();
    var report = new Report(count(findings, Finding.Result.FAIL) == 0, findings);
    output.result(report, () -> describe(findings));
    return report.ok() ? 0 : 1;
  }

  private static String describe(List<Finding> findings) {
    var text = new StringBuilder();
    String subject = "";
    for (Finding finding : findings) {
      if (!finding.subject().equals(subject)) {
        subject = finding.subject();
        text.append(subject).append('\n');
      }
      String label = finding.result().label();
      text.append(
          "  %-5s %-17s %s\n"
              .formatted(
                  finding.fix() == null ? label : label.toUpperCase(Locale.ROOT),
                  finding.check(),
                  finding.details()));
      if (finding.fix() != null) {
        text.append(" ".repeat(26)).append("Fix: ").append(finding.fix()).append('\n');
      }
    }
    return "%s\n%d passed, %d with a warning, %d failed."
        .formatted(
            text,
            count(findings, Finding.Result.OK),
            count(findings, Finding.Result.WARN),
            count(findings, Finding.Result.FAIL));
  }

  private static long count(List<Finding> findings, Finding.Result result) {
    return findings.stream().filter(finding -> finding.result() == result).count();
  }
}

package dev.holdfast.app.cli;

import dev.holdfast.ledger.content.Maintenance;
import dev.holdfast.platform.adminlog.AdminLog;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.text.Units;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "maintenance",
    description =
        "Pause repair, rebalancing and deletion for a time. Payments and the gateway go on.",
    subcommands = {MaintenanceCommand.On.class, MaintenanceCommand.Off.class})
final class MaintenanceCommand {
  private static final Duration LONGEST = Duration.ofDays(7);

  private record Window(@Nullable Instant maintenanceUntil) {}

  @Command(name = "on", description = "Begin maintenance, or set a new end. It ends by itself.")
  static final class On extends OperatorCommand implements Runnable {
    @Option(
        names = "--ttl",
        required = true,
        paramLabel = "TIME",
        description = "How long, such as 2h; at most 7d.")
    String ttl;

    @Option(
        names = "--reason",
        defaultValue = "",
        paramLabel = "TEXT",
        description = "Why, for the audit log.")
    String reason;

    @Override
    public void run() {
      Duration time =
          Options.read("--ttl", ttl, Values.durationBetween(Duration.ofSeconds(1), LONGEST));
      Instant until = set(config, time, "on for " + Units.duration(time), reason);
      output.result(
          new Window(until), () -> "Nothing is repaired, moved or deleted until " + until);
    }
  }

  @Command(name = "off", description = "End maintenance now.")
  static final class Off extends OperatorCommand implements Runnable {

    @Override
    public void run() {
      var _ = set(config, Duration.ZERO, "off", "");
      output.result(new Window(null), () -> "Maintenance is off.");
    }
  }

  private static Instant set(ConfigOption config, Duration time, String subject, String reason) {
    return config.inTransaction(
        db -> {
          AdminLog.record(db, "maintenance", subject, reason);
          return Maintenance.endAfter(db, time);
        });
  }
}

package dev.holdfast.app.cli;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.platform.config.ConfigException;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.Printable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. A failure is one line on standard error and a status of 1, or 2 for usage. */
@Command(
    name = "holdfast",
    description = "Keeps content on IPFS for exactly the time paid for on a chain.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    usageHelpAutoWidth = true,
    subcommands = {
      QuoteCommand.class,
      PinCommand.class,
      StatusCommand.class,
      VerifyCommand.class,
      CertificateCommand.class,
      RefundCommand.class,
      InitCommand.class,
      DoctorCommand.class,
      MigrateCommand.class,
      RunCommand.class,
      ContractsCommand.class,
      ChainCommand.class,
      LedgerCommand.class,
      RecoverCommand.class,
      AdminCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Main())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false)
            .setExecutionExceptionHandler((failure, _, _) -> report(failure))
            .execute(arguments));
  }

  private static int report(Exception failure) {
    switch (failure) {
      case ConfigException _, Outage _, IllegalArgumentException _, IllegalStateException _ ->
          System.err.println("holdfast: " + Printable.of(Outage.describe(failure), 2000));
      default -> LoggerFactory.getLogger(Main.class).error("The command failed", failure);
    }
    return 1;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "holdfast "
            + requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
      };
    }
  }
}

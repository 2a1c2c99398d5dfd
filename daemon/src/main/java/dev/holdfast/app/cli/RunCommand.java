package dev.holdfast.app.cli;

import dev.holdfast.app.daemon.Daemon;
import dev.holdfast.app.daemon.Settings;
import dev.holdfast.platform.runtime.Service;
import dev.holdfast.platform.systemd.Notifier;
import java.time.Clock;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "run", description = "Run the daemon until it is stopped.")
final class RunCommand implements Callable<Integer> {
  @Mixin ConfigOption config;

  @Override
  public Integer call() throws InterruptedException {
    Settings settings = config.settings();
    Service daemon =
        Notifier.around(
            new Daemon(settings, Clock.systemUTC()),
            System.getenv(),
            settings.api().listen(),
            settings.gateway().listen());
    Runtime.getRuntime().addShutdownHook(new Thread(daemon::close, "shutdown"));
    daemon.start();
    Thread.currentThread().join();
    return 0;
  }
}

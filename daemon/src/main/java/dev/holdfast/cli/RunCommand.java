package dev.holdfast.cli;

import dev.holdfast.daemon.Daemon;
import java.time.Clock;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "run", description = "Run the daemon until it is stopped.")
final class RunCommand implements Callable<Integer> {
  @Mixin ConfigOption config;

  @Override
  public Integer call() throws InterruptedException {
    var daemon = new Daemon(config.settings(), Clock.systemUTC());
    Runtime.getRuntime().addShutdownHook(new Thread(daemon::close, "shutdown"));
    daemon.start();
    Thread.currentThread().join();
    return 0;
  }
}

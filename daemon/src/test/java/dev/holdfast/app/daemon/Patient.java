package dev.holdfast.app.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.checkup.Finding;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.DaemonConfig;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Stack;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A daemon that is never started, whose configuration a test spoils and the doctor examines. */
final class Patient implements AutoCloseable {
  /** What one examination found. */
  record Chart(List<Finding> findings) {
    Chart fails(String subject, String check, String words) {
      return has(Finding.Result.FAIL, subject, check, words);
    }

    Chart warns(String subject, String check, String words) {
      return has(Finding.Result.WARN, subject, check, words);
    }

    /** The words are those of the fix, or of the details if the check passed. */
    Chart has(Finding.Result result, String subject, String check, String words) {
      assertThat(findings)
          .filteredOn(it -> it.subject().equals(subject) && it.check().equals(check))
          .singleElement()
          .satisfies(
              it -> {
                assertThat(it.result()).as(it.toString()).isEqualTo(result);
                assertThat(it.fix() == null ? it.details() : it.fix()).contains(words);
              });
      return this;
    }
  }

  private final Daemon daemon;
  private final List<FaultProxy> proxies = new ArrayList<>();

  Patient(Stack stack) {
    daemon = stack.newDaemon();
    config().database(stack.postgres().newDatabase());
  }

  Daemon daemon() {
    return daemon;
  }

  DaemonConfig config() {
    return daemon.config();
  }

  FaultProxy proxy(String upstream) {
    proxies.add(FaultProxy.before(upstream));
    return proxies.getLast();
  }

  Settings settings() {
    daemon.writeConfig();
    return Settings.load(daemon.configFile(), Map.of(), Clock.systemUTC());
  }

  Chart examine() {
    return examine(Duration.ZERO);
  }

  Chart examine(Duration clockError) {
    return new Chart(new Doctor(settings(), Clock.offset(Clock.systemUTC(), clockError)).run());
  }

  @Override
  public void close() {
    proxies.forEach(FaultProxy::close);
  }
}

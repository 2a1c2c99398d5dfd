package dev.holdfast.platform.systemd;

import static dev.holdfast.testchain.FaultProxy.any;
import static dev.holdfast.testchain.FaultProxy.path;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.runtime.Service;
import dev.holdfast.testchain.Fault;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Stack;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The notifier beside the shared daemon, whose listeners it reaches through faults. */
@Tag("stack")
class NotifierTest {
  private record Starting(Runnable work) implements Service {
    @Override
    public void start() {
      work.run();
    }

    @Override
    public void close() {}
  }

  private final Stack stack = Stack.shared();
  private final FaultProxy api = FaultProxy.before(stack.api().url());
  private final FaultProxy gateway = FaultProxy.before(stack.gateway().url());
  private final Map<String, String> environment = new HashMap<>();
  private Manager manager;

  @BeforeEach
  void listen() throws Exception {
    manager = new Manager("@holdfast-test-" + UUID.randomUUID());
    environment.put("NOTIFY_SOCKET", manager.name());
    environment.put("WATCHDOG_USEC", "200000");
  }

  @AfterEach
  void close() throws Exception {
    manager.close();
    api.close();
    gateway.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"api", "gateway"})
  void theWatchdogIsFedOnlyWhileBothListenersAnswer(String broken) {
    FaultProxy listener = broken.equals("api") ? api : gateway;
    try (Service notifier = notifier(() -> {})) {
      notifier.start();
      manager.await("READY=1");

      Fault silence = listener.when(any()).cut();
      manager.await("STATUS=Not answering");
      long missed = silence.hits();
      stack.daemon().await("more questions", silence::hits, hits -> hits > missed + 4);
      listener.heal();

      List<String> lines =
          manager.await(
              "the watchdog to be fed again",
              all -> all.lastIndexOf("WATCHDOG=1") > all.indexOf("STATUS=Not answering"),
              stack.daemon()::logTail);
      assertThat(lines.get(lines.indexOf("STATUS=Not answering") + 1)).startsWith("STATUS=");
      assertThat(lines).containsOnlyOnce("READY=1");
    }
  }

  @Test
  void aDependencyThatFailsLaterShowsInTheStatusAndGetsNobodyKilled() {
    String waiting = "STATUS=Waiting for: database.";
    try (Service notifier = notifier(() -> {})) {
      notifier.start();
      manager.await("READY=1");

      api.when(path("/v1/ready"))
          .refuse(503, "{\"error\":{\"details\":\"Waiting for: database.\"}}");

      List<String> lines =
          manager.await(
              "the watchdog to be fed",
              all -> all.contains(waiting) && all.lastIndexOf("WATCHDOG=1") > all.indexOf(waiting),
              stack.daemon()::logTail);
      assertThat(lines).containsSubsequence("READY=1", waiting, "WATCHDOG=1");
    }
  }

  @Test
  void anotherDaemonOnThePortDoesNotMakeThisOneReady() {
    Runnable failingToBind =
        () -> {
          manager.await(
              "two answers", all -> Collections.frequency(all, "WATCHDOG=1") > 1, () -> "");
          throw new IllegalStateException("the port is taken");
        };
    try (Service notifier = notifier(failingToBind)) {
      assertThatThrownBy(notifier::start).hasMessage("the port is taken");
    }

    assertThat(manager.await("STOPPING=1")).doesNotContain("READY=1", "STATUS=Ready");
  }

  @Test
  void aParentsWatchdogIsNotFed() {
    environment.put("WATCHDOG_PID", Long.toString(ProcessHandle.current().pid() + 1));
    try (Service notifier = notifier(() -> {})) {
      notifier.start();
      manager.await("READY=1");
    }

    assertThat(manager.await("STOPPING=1")).doesNotContain("WATCHDOG=1");
  }

  @Test
  void aSocketThatCannotBeOneIsNamed() {
    environment.put("NOTIFY_SOCKET", "notify.sock");

    assertThatThrownBy(() -> notifier(() -> {})).hasMessageStartingWith("NOTIFY_SOCKET must be");
  }

  private Service notifier(Runnable start) {
    return Notifier.around(new Starting(start), environment, address(api), address(gateway));
  }

  private static InetSocketAddress address(FaultProxy proxy) {
    var url = URI.create(proxy.url());
    return new InetSocketAddress(url.getHost(), url.getPort());
  }
}

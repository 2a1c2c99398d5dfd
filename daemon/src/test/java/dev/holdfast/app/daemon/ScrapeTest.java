package dev.holdfast.app.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.runtime.Lifecycle;
import dev.holdfast.testchain.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScrapeTest {
  /** A gauge that asked a dependency would fail here, and Micrometer shows that as NaN. */
  @Test
  void aScrapeNeedsNoDependency(@TempDir Path directory) throws IOException {
    int unused = Ports.assign(directory, "nothing");
    Path file = directory.resolve("holdfast.yaml");
    Files.writeString(
        file,
        """
        data_dir: data
        database: {url: 'jdbc:postgresql://127.0.0.1:%1$d/holdfast'}
        ipfs: {nodes: [{rpc: 'http://127.0.0.1:%1$d', gateway: 'http://127.0.0.1:%1$d'}]}
        chains: {base: {chain_id: 1, rpc: 'http://127.0.0.1:%1$d', registry: '0x%2$s'}}
        """
            .formatted(unused, "1".repeat(40)));
    try (var lifecycle = new Lifecycle()) {
      Clock clock = Clock.systemUTC();
      Core core = Core.open(Settings.load(file, Map.of(), clock), clock, lifecycle);
      var _ = Daemon.wire(core);

      assertThat(core.meters().scrape().lines().filter(line -> line.startsWith("holdfast_")))
          .noneMatch(line -> line.endsWith("NaN"))
          .contains(
              "holdfast_dependency_up{dependency=\"database\"} 0.0",
              "holdfast_chain_halted{chain=\"base\"} 0.0",
              "holdfast_pin_failures_total{reason=\"UNAVAILABLE\"} 0.0",
              "holdfast_loop_failures_total{loop=\"follower of base\"} 0.0");
    }
  }
}

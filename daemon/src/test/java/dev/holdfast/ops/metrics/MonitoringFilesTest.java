package dev.holdfast.ops.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Directories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

/**
 * Holds the dashboard and the alert rules against Prometheus's own tool, and against the manual.
 */
@Tag("system")
class MonitoringFilesTest {
  private static final Path FOLDER = Directories.checkout().resolve("systemd/monitoring");

  @TempDir Path scratch;

  private void promtool(Object... arguments) {
    Command.of("promtool").with(arguments).run(scratch.resolve("promtool.log"));
  }

  private static List<String> all(String pattern, Path file) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(file))
        .results()
        .map(it -> it.group(1))
        .toList();
  }

  @Test
  void everyAlertFiresInPromtoolAndHasASectionInTheManual() throws IOException {
    promtool("check", "rules", FOLDER.resolve("alerts.yml"));
    promtool("test", "rules", FOLDER.resolve("alerts.test.yml"));

    List<String> alerts = all("alert: (\\w+)", FOLDER.resolve("alerts.yml"));
    assertThat(all("- alertname: (\\w+)", FOLDER.resolve("alerts.test.yml")))
        .hasSameElementsAs(alerts);
    assertThat(all("## (\\w+)", Directories.checkout().resolve("docs/operating/alerts.md")))
        .isEqualTo(alerts);
  }

  @Test
  void everyQueryOfTheDashboardParses() throws IOException {
    var mapper = new JsonMapper();
    List<Map<String, String>> rules =
        mapper.readTree(FOLDER.resolve("dashboard.json")).findValuesAsString("expr").stream()
            .map(
                query -> Map.of("record", "panel", "expr", query.replace("$__rate_interval", "5m")))
            .toList();
    Path file = scratch.resolve("panels.yml");
    mapper.writeValue(file, Map.of("groups", List.of(Map.of("name", "panels", "rules", rules))));

    assertThat(rules).isNotEmpty();
    promtool("check", "rules", "--lint=none", file);
  }
}

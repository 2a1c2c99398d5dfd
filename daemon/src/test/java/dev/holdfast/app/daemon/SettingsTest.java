package dev.holdfast.app.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.platform.config.ConfigException;
import dev.holdfast.platform.config.Secret;
import dev.holdfast.platform.text.Units;
import dev.holdfast.testchain.Directories;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  private static final String KEY = "59".repeat(32);
  private static final String LEAST =
      """
      data_dir: data
      policy:
        grace_period: 36h
      chains:
        base:
          chain_id: 8453
          rpc: https://rpc.example/v2/SECRET-KEY
          registry: 0x5FbDB2315678afecb367f032d93F642f64180aa3
      """;

  @TempDir Path directory;
  private final Map<String, String> environment = new HashMap<>();

  @Test
  void whatIsLeftOutHasItsDocumentedDefault() throws IOException {
    Settings settings = load(LEAST);
    assertThat(settings.dataDir()).isEqualTo(directory.resolve("data"));
    assertThat(settings.policy())
        .isEqualTo(
            new Policy(
                Duration.ofDays(1),
                Duration.ofHours(36),
                Duration.ofHours(1),
                100L << 30,
                1_000_000));
    assertThat(settings.api().listen().getPort()).isEqualTo(8787);
    assertThat(settings.gateway().listen().getHostString()).isEqualTo("127.0.0.1");
    assertThat(settings.toString()).doesNotContain("SECRET-KEY");
  }

  @Test
  void theSampleLoadsAndSoDoesEveryLineThatItCommentsOut() throws IOException {
    String sample = Files.readString(Directories.checkout().resolve("holdfast.example.yaml"));
    Files.createDirectory(directory.resolve("denylists"));
    Matcher files = Pattern.compile("_file: (\\S+)").matcher(sample);
    while (files.find()) {
      Files.writeString(
          directory.resolve(files.group(1)),
          files.group(1).contains("rpc") ? "https://rpc.example\n" : KEY + "\n");
    }
    assertThat(load(sample).chainNames()).containsExactly("base");
    assertThat(load(sample.replaceAll("(?m)^( *)#(?=[^ #\\n]| {2})", "$1")).chainNames())
        .containsExactly("base", "base-2", "solana");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileFromWindowsReadsLikeAnyOther(String charset) throws IOException {
    Path file = directory.resolve("windows.yaml");
    Files.writeString(
        directory.resolve("key"), "\ufeff0x" + KEY + "\r\n\r\n", Charset.forName(charset));
    String text =
        (LEAST + "    operator_key_file: key\n")
            .replace("policy", "\n\nPolicy")
            .replace("36h", "36 H");
    Files.writeString(file, "\ufeff" + text.replace("\n", "\r\n"), Charset.forName(charset));
    assertThat(Settings.load(file, environment, Clock.systemUTC()).policy())
        .isEqualTo(load(LEAST).policy());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "grace_period|grace_perod|line 3: policy.grace_perod: unknown key; did you mean grace_period?",
        "36h|36|line 3: policy.grace_period: write a duration with its unit",
        "36h|[1d]|line 3: policy.grace_period: write a single value",
        "registry|registy|line 8: chains.base.registy: unknown key; did you mean registry?",
        "0x5FbDB|0x5fbDB|line 8: chains.base.registry: the address fails its checksum",
        "chain_id: 8453|''|line 5: chains.base.chain_id: missing",
        "8453|base|line 6: chains.base.chain_id: write a whole number",
        "https://rpc|htps://rpc|line 7: chains.base.rpc: write a URL",
        "rpc: https|rpc: x: https|line 7: not valid YAML",
        "policy:|data_dir:|line 2: data_dir: already set on line 1",
        "policy:|colour:|line 2: colour: unknown key; remove it, or use one of",
        "rpc: https://rpc.example/v2/SECRET-KEY|rpc_file: absent|absent does not exist"
      })
  void aMistakeIsNamedWithItsLineAndItsFix(String right, String wrong, String message) {
    assertThatThrownBy(() -> load(LEAST.replace(right, wrong)))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("SECRET-KEY");
  }

  @Test
  void theSameRegistryTwiceIsRefused() {
    String again = LEAST.substring(LEAST.indexOf("  base:")).replace("base:", "again:");
    assertThatThrownBy(() -> load(LEAST + again)).hasMessageContaining("would count twice");
  }

  @Test
  void anEntryOnAnothersNetworkNamesOneWithProvidersAndRepeatsNoneOfItsSettings() {
    String second = "  next:\n    registry: 0x" + "2".repeat(40) + "\n    network: ";
    for (String host : List.of("nowhere", "next")) {
      assertThatThrownBy(() -> load(LEAST + second + host))
          .hasMessageContaining("chains.next.network: name another entry");
    }
    assertThatThrownBy(() -> load(LEAST + second + "base\n    confirmations: 9"))
        .hasMessageContaining("chains.next.confirmations: unknown key");
  }

  @Test
  void theEnvironmentOverridesTheFile() throws IOException {
    Files.writeString(directory.resolve("password"), "hunter2\n");
    environment.put("HOLDFAST_POLICY_GRACE_PERIOD", "2d");
    environment.put("HOLDFAST_DATABASE_PASSWORD_FILE", directory.resolve("password").toString());
    environment.put("HOLDFAST_API", "for the command line");

    Settings settings = load(LEAST);
    assertThat(settings.policy().gracePeriod()).isEqualTo(Duration.ofDays(2));
    assertThat(settings.database().password()).contains(new Secret("hunter2"));
    assertThat(settings.toString()).doesNotContain("hunter2");

    environment.put("HOLDFAST_POLICY_GRACE_PERIOD", "soon");
    assertThatThrownBy(() -> load(LEAST))
        .hasMessageContaining(
            "HOLDFAST_POLICY_GRACE_PERIOD: policy.grace_period: write a duration");
    environment.clear();
    environment.put("HOLDFAST_POLICY_MAX_SIZ", "1GiB");
    assertThatThrownBy(() -> load(LEAST))
        .hasMessageContaining("did you mean HOLDFAST_POLICY_MAX_SIZE?");
  }

  @Property(seed = "1", tries = 200)
  void sizesAndDurationsReadInAnyCase(
      @ForAll @net.jqwik.api.constraints.IntRange(max = 1_000_000) int count) {
    assertThat(Units.parseBytes(count + " gib")).isEqualTo((long) count << 30);
    assertThat(Units.parseBytes(count + ".5KB")).isEqualTo(count * 1000L + 500);
    assertThat(Units.parseDuration(count + "D")).isEqualTo(Duration.ofDays(count));
  }

  private Settings load(String yaml) throws IOException {
    return Settings.load(
        Files.writeString(directory.resolve("holdfast.yaml"), yaml),
        environment,
        Clock.systemUTC());
  }
}

package dev.holdfast.released;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.app.daemon.Settings;
import dev.holdfast.storage.archive.ArchiveSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What any release offered must be in every later one, which may add to it. If this fails, change
 * the code and never a release's list.
 */
class SurfaceTest {
  private final Build today = Build.today();
  private final BuiltSurface built = new BuiltSurface(today);

  @Test
  void theApiKeepsItsOperationsParametersAndFields() throws IOException {
    Surface.API.assertKeptIn(new ApiDescription(today).surface());
  }

  @Test
  void commandsKeepTheirFlagsAndArguments() throws Exception {
    Surface.COMMAND.assertKeptIn(built.commands());
  }

  @Test
  void variablesAreStillRead() throws IOException {
    Surface.VARIABLE.assertKeptIn(built.variables());
  }

  @Test
  void configKeysAndTheirOverridesAreStillRead(@TempDir Path scratch) throws Exception {
    Surface.CONFIG.assertKeptIn(ConfigSurface.of(today, scratch));
  }

  @Test
  void contractsKeepTheirFunctionsEventsAndErrors() throws IOException {
    Surface.CONTRACT.assertKeptIn(built.contracts());
  }

  @Test
  void theClientKeepsItsExportsAndTheirMembers() throws IOException {
    Surface.CLIENT.assertKeptIn(built.client());
  }

  @Test
  void migrationsThatWereReleasedAreUnchanged() throws IOException {
    Surface.MIGRATION.assertKeptIn(built.migrations());
  }

  static List<Path> configs() throws IOException {
    return Fixture.inEachRelease(Fixture.CONFIG);
  }

  @ParameterizedTest
  @MethodSource("configs")
  void aConfigThatInitWroteLoads(Path folder) {
    Settings settings = Settings.load(folder.resolve("holdfast.yaml"), Map.of(), Clock.systemUTC());

    assertThat(settings.chainNames()).containsExactly("anvil", "solana");
    assertThat(settings.dataDir()).isEqualTo(folder.resolve("data"));
    assertThat(settings.archives()).map(ArchiveSettings::name).containsExactly("storj");
  }

  @ParameterizedTest
  @MethodSource("configs")
  void aReleasesExampleConfigLoads(Path folder, @TempDir Path beside) throws IOException {
    Fixture.copy(folder.resolve("secrets"), beside);
    Files.move(beside.resolve("rpc-urls.txt"), beside.resolve("base-rpc.txt"));
    Path example = Files.copy(folder.resolveSibling(Fixture.EXAMPLE), beside.resolve("example"));

    Settings settings = Settings.load(example, Map.of(), Clock.systemUTC());

    assertThat(settings.chainNames()).containsExactly("base");
    assertThat(settings.archives()).map(ArchiveSettings::name).containsExactly("storj");
  }
}

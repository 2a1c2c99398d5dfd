package dev.holdfast.released;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Await;
import dev.holdfast.testchain.ChildProcess;
import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.TreeSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writes a release's {@link Surface}. It is run with {@link FixtureMaker}, and by no suite. */
@Tag("stack")
class SurfaceMaker {
  @Test
  void write(@TempDir Path scratch) throws Exception {
    Build build = Build.toPin();
    Path file = Files.createDirectories(Fixture.folderOf(build)).resolve(Surface.FILE);
    assertThat(file).as("a released list is never rewritten").doesNotExist();
    var built = new BuiltSurface(build);
    var lines = new TreeSet<String>();
    lines.addAll(Surface.API.lines(new ApiDescription(build).surface()));
    lines.addAll(Surface.COMMAND.lines(built.commands()));
    lines.addAll(Surface.VARIABLE.lines(built.variables()));
    lines.addAll(Surface.CONFIG.lines(ConfigSurface.of(build, scratch)));
    lines.addAll(Surface.CONTRACT.lines(built.contracts()));
    lines.addAll(Surface.CLIENT.lines(built.client()));
    lines.addAll(Surface.MIGRATION.lines(built.migrations()));
    lines.addAll(Surface.STACK.lines(stackKeys(build, scratch)));
    try (var live = new LiveSurface(build)) {
      live.start();
      lines.addAll(Surface.ROUTE.lines(live.routes()));
      lines.addAll(Surface.EVENT.lines(live.events()));
      lines.addAll(Surface.METRIC.lines(live.metrics()));
    }
    Files.write(file, lines);
  }

  private static List<String> stackKeys(Build build, Path scratch) throws IOException {
    Path home = Directories.scratch("dev");
    Path log = scratch.resolve("dev.log");
    var command =
        Command.of(build.checkout().resolve("holdfast"), "dev", "--no-daemon", "--dir", home);
    ChildProcess dev = ChildProcess.start("dev", command, log);
    try {
      Path file = home.resolve("stack.json");
      Await.until("stack.json", Duration.ofMinutes(5), () -> file, Files::exists, log::toString);
      return Surface.fields("", Json.read(file)).toList();
    } finally {
      dev.stop();
      Directories.deleteState(home);
    }
  }
}

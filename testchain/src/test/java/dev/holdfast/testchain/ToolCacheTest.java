package dev.holdfast.testchain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ToolCacheTest {
  @TempDir Path root;

  @Test
  void installsOnceHoweverManyAsk() {
    var installs = new AtomicInteger();
    ToolCache.Recipe recipe =
        (_, output, _) ->
            Files.writeString(output.resolve("tool"), "" + installs.incrementAndGet());

    Parallel.each(
        Collections.nCopies(8, "tool-1"),
        key -> assertThat(new ToolCache(root).get(key, recipe).resolve("tool")).hasContent("1"));

    assertThat(installs).hasValue(1);
  }

  @Test
  void aFailedInstallLeavesNothingThatLooksInstalled() {
    var cache = new ToolCache(root);
    ToolCache.Recipe failing =
        (_, output, _) -> {
          Files.createFile(output.resolve("half"));
          throw new IOException("disk full");
        };

    assertThatThrownBy(() -> cache.get("tool-1", failing)).hasRootCauseMessage("disk full");
    Path home = cache.get("tool-1", (_, output, _) -> Files.createFile(output.resolve("whole")));

    assertThat(home.toFile().list()).containsExactly("whole");
  }
}

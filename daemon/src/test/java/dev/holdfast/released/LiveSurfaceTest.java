package dev.holdfast.released;

import static org.junit.jupiter.api.Assertions.assertAll;

import dev.holdfast.testchain.Json;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.dev.StackManifest;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The part of {@link SurfaceTest} that only something running can show. */
@Tag("stack")
class LiveSurfaceTest {
  @Test
  void everyReleasedRouteEventAndMetricIsStillThere() {
    try (var live = new LiveSurface(Build.today())) {
      live.start();
      assertAll(
          () -> Surface.ROUTE.assertKeptIn(live.routes()),
          () -> Surface.EVENT.assertKeptIn(live.events()),
          () -> Surface.METRIC.assertKeptIn(live.metrics()));
    }
  }

  @Test
  void stackJsonHasEveryReleasedKey(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("stack.json");
    StackManifest.write(Stack.sharedParts(), file);
    Surface.STACK.assertKeptIn(Surface.fields("", Json.read(file)).toList());
  }
}

package dev.holdfast.testchain;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;

/** Starts and stops parts side by side. */
final class Parallel {
  private Parallel() {}

  /** Waits for every action, also when one fails, and then throws that failure. */
  static <T> void each(List<? extends T> items, Consumer<T> action) {
    var running =
        items.stream()
            .map(item -> CompletableFuture.runAsync(() -> action.accept(item), Parallel::fork))
            .toArray(CompletableFuture<?>[]::new);
    try {
      CompletableFuture.allOf(running).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private static void fork(Runnable task) {
    Thread.ofPlatform().daemon().start(task);
  }
}

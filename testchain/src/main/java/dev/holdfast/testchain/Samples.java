package dev.holdfast.testchain;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;

/** Content that no other test has, so that tests can share a stack. */
public final class Samples {
  private static final int CHUNK = 1 << 20;

  private Samples() {}

  public static byte[] randomBytes(int size) {
    byte[] bytes = new byte[size];
    ThreadLocalRandom.current().nextBytes(bytes);
    return bytes;
  }

  /** Fills {@code file}, for content larger than the heap. */
  public static Path randomFile(Path file, long size) {
    try (var out = Files.newOutputStream(file)) {
      for (long left = size; left > 0; left -= CHUNK) {
        out.write(randomBytes((int) Math.min(left, CHUNK)));
      }
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package dev.holdfast.testchain;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Loopback ports that stay a part's own while it is down.
 *
 * <p>They lie below the range that the kernel gives to outgoing connections, and each is reserved
 * against other stacks by a lock on one byte of a shared file, which lasts as long as this JVM.
 */
public final class Ports {
  public static final String HOST = "127.0.0.1";

  private static final Map<Path, Integer> assigned = new HashMap<>();
  private static final Map<Integer, FileLock> reserved = new HashMap<>();
  private static @Nullable FileChannel reservations;

  private Ports() {}

  /**
   * The port called {@code name} of the part in {@code directory}: the first that is free of the
   * preferred ones, the one it had last time, and any other.
   */
  public static synchronized int assign(Path directory, String name, int... preferred) {
    return assigned.computeIfAbsent(
        Directories.create(directory).resolve(name + ".port"), file -> choose(file, preferred));
  }

  public static String url(int port) {
    return "http://" + HOST + ":" + port;
  }

  static String multiaddress(int port) {
    return "/ip4/" + HOST + "/tcp/" + port;
  }

  private static int choose(Path file, int[] preferred) {
    try {
      List<Integer> candidates = new ArrayList<>(IntStream.of(preferred).boxed().toList());
      String last = Files.exists(file) ? Files.readString(file).strip() : "";
      if (last.matches("\\d{1,5}")) {
        candidates.add(Integer.valueOf(last));
      }
      ThreadLocalRandom.current().ints(1000, 12_000, 32_000).forEach(candidates::add);
      for (int port : candidates) {
        if (isFree(port) && reserve(port)) {
          Files.writeString(file, port + "\n");
          return port;
        }
      }
      throw new IllegalStateException("No port is free on " + HOST);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean reserve(int port) throws IOException {
    if (reservations == null) {
      reservations = FileChannel.open(Directories.cache().resolve("ports.lock"), CREATE, WRITE);
    }
    FileLock lock = reserved.containsKey(port) ? null : reservations.tryLock(port, 1, false);
    if (lock != null) {
      reserved.put(port, lock);
    }
    return lock != null;
  }

  private static boolean isFree(int port) {
    try (var socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(HOST, port));
      return true;
    } catch (IOException taken) {
      return false;
    }
  }
}

package dev.holdfast.platform.systemd;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.platform.runtime.Libc;
import dev.holdfast.testchain.Await;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The socket on which systemd listens, keeping each line that arrives. */
final class Manager implements AutoCloseable {
  private static final int AF_UNIX = 1;
  private static final int DATAGRAMS_NOT_INHERITED = 2 | 0x80000;
  private static final int SHUT_RD = 0;

  private final List<String> lines = new CopyOnWriteArrayList<>();
  private final Libc read = new Libc("read", JAVA_LONG, JAVA_INT, ADDRESS, JAVA_LONG);
  private final String name;
  private final int socket;
  private final Thread reader;

  /** A path, or an abstract name after an {@code @}. */
  Manager(String name) throws IOException {
    this.name = name;
    var create = new Libc("socket", JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT);
    socket = (int) create.call(AF_UNIX, DATAGRAMS_NOT_INHERITED, 0);
    try (Arena arena = Arena.ofConfined()) {
      byte[] address = ("\1\0" + name.replaceFirst("^@", "\0")).getBytes(UTF_8);
      new Libc("bind", JAVA_INT, JAVA_INT, ADDRESS, JAVA_INT)
          .call(socket, arena.allocateFrom(JAVA_BYTE, address), address.length);
    }
    if (name.startsWith("/")) {
      Files.setPosixFilePermissions(Path.of(name), PosixFilePermissions.fromString("rw-rw-rw-"));
    }
    reader = Thread.ofPlatform().daemon().start(this::receive);
  }

  private void receive() {
    try (Arena arena = Arena.ofConfined()) {
      var buffer = arena.allocate(4096);
      long length;
      while ((length = read.call(socket, buffer, buffer.byteSize())) > 0) {
        String message = new String(buffer.asSlice(0, length).toArray(JAVA_BYTE), UTF_8);
        lines.addAll(message.lines().toList());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String name() {
    return name;
  }

  /** Returns all lines so far, once they are as wanted. */
  List<String> await(String what, Predicate<List<String>> wanted, Supplier<String> context) {
    return Await.until(what, Duration.ofMinutes(2), () -> List.copyOf(lines), wanted, context);
  }

  List<String> await(String line) {
    return await(line, all -> all.contains(line), () -> "");
  }

  @Override
  public void close() throws IOException, InterruptedException {
    new Libc("shutdown", JAVA_INT, JAVA_INT, JAVA_INT).call(socket, SHUT_RD);
    reader.join();
    new Libc("close", JAVA_INT, JAVA_INT).call(socket);
  }
}

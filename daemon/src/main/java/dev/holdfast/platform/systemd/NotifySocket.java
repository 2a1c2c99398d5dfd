package dev.holdfast.platform.systemd;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.platform.runtime.Libc;
import dev.holdfast.platform.runtime.Outage;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The datagram socket of sd_notify(3), on Linux. The JDK's Unix sockets are streams only. */
final class NotifySocket {
  private static final int AF_UNIX = 1;
  private static final int SOCK_DGRAM = 2;
  private static final int SOCK_CLOEXEC = 0x80000;
  private static final int MSG_DONTWAIT = 0x40;
  private static final int LONGEST_NAME = 108;

  private final Libc socket = new Libc("socket", JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT);
  private final Libc sendto =
      new Libc("sendto", JAVA_LONG, JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT, ADDRESS, JAVA_INT);
  private final Libc close = new Libc("close", JAVA_INT, JAVA_INT);
  private final byte[] address;

  /** Takes a path, or a name in the abstract namespace after an {@code @}. */
  NotifySocket(String name) {
    byte[] bytes = name.replaceFirst("^@", "\0").getBytes(UTF_8);
    if (!name.matches("[/@].+") || bytes.length > LONGEST_NAME) {
      throw new IllegalArgumentException(
          "NOTIFY_SOCKET must be an absolute path or an @name, of at most 108 bytes");
    }
    // An abstract name is as long as the address says, so there is no padding.
    address =
        ByteBuffer.allocate(Short.BYTES + bytes.length)
            .order(ByteOrder.nativeOrder())
            .putShort((short) AF_UNIX)
            .put(bytes)
            .array();
  }

  /** Never waits: a service manager that does not read must not hold up a shutdown. */
  void send(String message) {
    try (Arena arena = Arena.ofConfined()) {
      var text = arena.allocateFrom(JAVA_BYTE, message.getBytes(UTF_8));
      var target = arena.allocateFrom(JAVA_BYTE, address);
      int descriptor = (int) socket.call(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
      try {
        sendto.call(descriptor, text, text.byteSize(), MSG_DONTWAIT, target, address.length);
      } finally {
        close.call(descriptor);
      }
    } catch (IOException e) {
      throw new Outage("the service manager cannot be reached at NOTIFY_SOCKET", e);
    }
  }
}

package dev.holdfast.app.daemon;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import com.sun.security.auth.module.UnixSystem;
import dev.holdfast.platform.runtime.Libc;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Under {@code sudo}, a command reads the secrets as root and then becomes the service's user. A
 * file that root left in the data directory would be one that the service cannot open.
 */
final class DataOwner {
  private DataOwner() {}

  /** Does nothing unless this is root and the directory is somebody else's. It is for good. */
  static void become(Path dataDir) {
    if (new UnixSystem().getUid() != 0 || !Files.isDirectory(dataDir)) {
      return;
    }
    try {
      int user = (int) Files.getAttribute(dataDir, "unix:uid");
      int group = (int) Files.getAttribute(dataDir, "unix:gid");
      if (user != 0) {
        new Libc("setgroups", JAVA_INT, JAVA_LONG, ADDRESS).call(0L, MemorySegment.NULL);
        new Libc("setgid", JAVA_INT, JAVA_INT).call(group);
        new Libc("setuid", JAVA_INT, JAVA_INT).call(user);
      }
    } catch (IOException e) {
      throw new IllegalStateException(
          "cannot act as the owner of %s (%s); run this as that user"
              .formatted(dataDir, e.getMessage()),
          e);
    }
  }
}

package dev.holdfast.platform.checkup;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Checks that a folder takes files, or could be made. It creates no folder. */
public final class FolderCheck {
  private FolderCheck() {}

  /** Warns if less than {@code room} bytes are free. */
  public static void run(Checklist list, Path folder, long room) {
    list.check(
        "folder",
        "Create " + folder + " and give it to the user that runs the daemon.",
        () -> {
          long free = tryWriting(nearest(folder));
          String details = folder + " has " + Units.bytes(free) + " free";
          if (free < room) {
            throw Checklist.warning(
                details + ", and unpaid uploads may take " + Units.bytes(room),
                "Make room, or lower uploads.total_quota.");
          }
          return details;
        });
  }

  private static Path nearest(Path folder) {
    Path parent = folder.toAbsolutePath().getParent();
    return Files.exists(folder) || parent == null ? folder : nearest(parent);
  }

  private static long tryWriting(Path folder) {
    try {
      Path file = Files.createTempFile(folder, ".doctor", "");
      try {
        Files.write(file, new byte[] {1});
      } finally {
        Files.delete(file);
      }
      return Files.getFileStore(folder).getUsableSpace();
    } catch (IOException e) {
      throw new Outage("cannot write in " + folder + " (" + e.getClass().getSimpleName() + ")");
    }
  }
}

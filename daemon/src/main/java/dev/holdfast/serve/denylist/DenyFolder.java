package dev.holdfast.serve.denylist;

import dev.holdfast.platform.runtime.Outage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The {@code .deny} files of one folder. A file that turns unreadable keeps its last rules. */
final class DenyFolder {
  private static final Logger LOG = LoggerFactory.getLogger(DenyFolder.class);

  private record Stamp(FileTime modified, long size, @Nullable Object identity) {}

  private final Path folder;
  private final Map<Path, DenyRules> rules = new TreeMap<>();
  private @Nullable Map<Path, Stamp> read;
  private Map<Path, Stamp> seen = Map.of();

  DenyFolder(Path folder) {
    this.folder = folder;
  }

  /** In alphabetical order. */
  List<DenyRules> rules() {
    return List.copyOf(rules.values());
  }

  /** Differs whenever the files that were read do. */
  String fingerprint() {
    return String.valueOf(read);
  }

  /**
   * Reads what changed, once it has stood still since the last call: a file caught half written, or
   * between an editor's delete and its rename, would unblock content for a moment.
   *
   * @return whether anything was read
   * @throws IllegalArgumentException on the first call, when there are no rules to fall back on
   */
  boolean refresh() {
    Map<Path, Stamp> now = stamps();
    Map<Path, Stamp> before = read;
    boolean still = now.equals(seen);
    seen = now;
    if (before != null && (now.equals(before) || !still)) {
      return false;
    }
    rules.keySet().retainAll(now.keySet());
    now.forEach(
        (file, stamp) -> {
          if (before == null) {
            rules.put(file, DenyFile.read(file));
          } else if (!stamp.equals(before.get(file))) {
            reread(file);
          }
        });
    read = now;
    return true;
  }

  private void reread(Path file) {
    try {
      rules.put(file, DenyFile.read(file));
    } catch (IllegalArgumentException e) {
      LOG.error("Its earlier rules stay in force, because {}", e.getMessage());
    }
  }

  private Map<Path, Stamp> stamps() {
    var stamps = new TreeMap<Path, Stamp>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(DenyFolder::isDenylist).toList()) {
        var about = Files.readAttributes(file, BasicFileAttributes.class);
        stamps.put(file, new Stamp(about.lastModifiedTime(), about.size(), about.fileKey()));
      }
      return stamps;
    } catch (IOException e) {
      throw new Outage("the denylists in " + folder + " cannot be listed", e);
    }
  }

  private static boolean isDenylist(Path file) {
    String name = file.getFileName().toString();
    return !name.startsWith(".") && name.toLowerCase(Locale.ROOT).endsWith(".deny");
  }
}

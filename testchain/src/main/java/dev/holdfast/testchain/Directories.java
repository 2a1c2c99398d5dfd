package dev.holdfast.testchain;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Predicate;

/** Where the stack keeps things. */
public final class Directories {
  private Directories() {}

  /** The root of the checkout that this class was built in. */
  public static Path checkout() {
    try {
      var classes = Directories.class.getProtectionDomain().getCodeSource().getLocation().toURI();
      for (Path path = Path.of(classes); path != null; path = path.getParent()) {
        if (Files.isDirectory(path.resolve("testchain/tools"))) {
          return path;
        }
      }
      throw new IllegalStateException("The stack runs only from a checkout, not from " + classes);
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The per-user cache, shared by all checkouts. */
  public static Path cache() {
    var home = variable("HOME").orElse(Path.of(System.getProperty("user.home")));
    var caches = variable("XDG_CACHE_HOME").orElse(home.resolve(".cache"));
    return create(variable("HOLDFAST_CACHE").orElse(caches.resolve("holdfast")));
  }

  /** A new directory under {@code testchain/target/stacks}, where logs outlast a failed test. */
  public static Path scratch(String name) {
    try {
      var parent = create(checkout().resolve("testchain/target/stacks"));
      return Files.createTempDirectory(parent, name + "-");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Path create(Path directory) {
    try {
      return Files.createDirectories(directory.toAbsolutePath().normalize());
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot create the directory " + directory, e);
    }
  }

  static void move(Path from, Path to) {
    try {
      Files.move(from, to);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a file that only its owner can read, as an operator would. */
  public static void writeSecret(Path file, String text) {
    try {
      Files.writeString(file, text);
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void delete(Path root) {
    delete(root, path -> false);
  }

  /** Frees the space of a stopped part. Logs stay; LevelDB's journals only look like them. */
  public static void deleteState(Path root) {
    delete(root, path -> path.getFileName().toString().matches("\\D.*\\.log"));
  }

  private static void delete(Path root, Predicate<Path> keep) {
    if (!Files.exists(root)) {
      return;
    }
    try (var paths = Files.walk(root)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        if (!keep.test(path) && (Files.isSymbolicLink(path) || !hasEntries(path))) {
          Files.delete(path);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean hasEntries(Path path) {
    String[] entries = path.toFile().list();
    return entries != null && entries.length > 0;
  }

  private static Optional<Path> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(v -> !v.isBlank()).map(Path::of);
  }
}

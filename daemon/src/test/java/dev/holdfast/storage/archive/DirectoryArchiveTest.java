package dev.holdfast.storage.archive;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

class DirectoryArchiveTest extends ArchiveContract {
  private final Path directory;

  DirectoryArchiveTest(@TempDir Path parent) {
    directory = parent.resolve("cars");
  }

  @Override
  Archive archive() {
    return new DirectoryArchive("disk", directory);
  }

  /** Permissions would not stop root, so the directory becomes a link to itself. */
  @Override
  void breakStore() throws IOException {
    Files.move(directory, directory.resolveSibling("away"));
    Files.createSymbolicLink(directory, directory);
  }

  @Override
  List<String> stored() throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> directory.relativize(file).toString())
          .toList();
    }
  }
}

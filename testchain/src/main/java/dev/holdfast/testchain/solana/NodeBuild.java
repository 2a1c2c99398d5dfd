package dev.holdfast.testchain.solana;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Directories;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Installs and compiles {@code testchain/solana} where it is stale. */
final class NodeBuild {
  private NodeBuild() {}

  /** The script that runs the node. */
  static synchronized Path script(Path log) throws IOException {
    Path source = Directories.checkout().resolve("testchain/solana");
    Path dist = Files.createDirectories(source.resolve("dist"));
    Path built = dist.resolve("built");
    try (var lock = FileChannel.open(dist.resolve("lock"), CREATE, WRITE)) {
      lock.lock();
      Path installed = source.resolve("node_modules/.package-lock.json");
      if (changedSince(installed, source.resolve("package-lock.json"))) {
        System.err.println("Installing the Solana node's packages (once)");
        Command.of("npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund").in(source).run(log);
      }
      if (changedSince(built, source.resolve("src")) || changedSince(built, installed)) {
        Command.of("npm", "run", "build").in(source).run(log);
        Files.writeString(built, "built\n");
      }
    }
    return dist.resolve("src/main.js");
  }

  private static boolean changedSince(Path output, Path input) throws IOException {
    try (var files = Files.walk(input)) {
      // A missing output reads as modified at time 0.
      long made = output.toFile().lastModified();
      return files.anyMatch(file -> file.toFile().lastModified() > made);
    }
  }
}

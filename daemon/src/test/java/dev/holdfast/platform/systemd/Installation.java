package dev.holdfast.platform.systemd;

import com.sun.security.auth.module.UnixSystem;
import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Directories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Both packages, built and unpacked outside the checkout, and a user who has no JDK. */
final class Installation {
  private static final boolean ROOT = new UnixSystem().getUid() == 0;
  private static final int NOBODY = 65534;

  private final Path directory;
  private final Map<String, Object> environment = new LinkedHashMap<>();

  Installation(Path directory) throws IOException {
    this.directory = directory;
    Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwxr-xr-x"));
    Path out = directory.resolve("out");
    run(
        Command.of(
            Directories.checkout().resolve("holdfast"), "package", "--no-build", "--out", out));
    run(Command.of("dpkg-deb", "--extract", only(out, ".deb"), deb()));
    run(
        Command.of(
            "tar", "-xpzf", only(out, ".tar.gz"), "--strip-components=1", "-C", folder("tarball")));
    run(Command.of("sh", "-c", "ln -s \"$(command -v readlink)\" \"$0\"", folder("path")));
    giveToUser(folder("home"));
    environment.put("PATH", directory.resolve("path"));
    environment.put("HOLDFAST_CONFIG", home().resolve("holdfast.yaml"));
  }

  /** The root of the .deb's files. */
  Path deb() {
    return directory.resolve("deb");
  }

  Path tarball() {
    return directory.resolve("tarball");
  }

  /** The only place where the user can write. */
  Path home() {
    return directory.resolve("home");
  }

  Path folder(String name) throws IOException {
    return Files.setPosixFilePermissions(
        Files.createDirectories(directory.resolve(name)),
        PosixFilePermissions.fromString("rwxr-xr-x"));
  }

  Installation env(String name, Object value) {
    environment.put(name, value);
    return this;
  }

  /** A command of the ordinary user. {@code env} takes any leading NAME=VALUE. */
  Command asUser(Object... words) {
    Command command =
        ROOT
            ? Command.of(
                "setpriv",
                "--reuid=" + NOBODY,
                "--regid=" + NOBODY,
                "--clear-groups",
                "--no-new-privs")
            : Command.of();
    return inCleanEnvironment(command).with(words);
  }

  /** A command of whoever runs the tests. For root, it is what {@code sudo} would run. */
  Command asOperator(Object... words) {
    return inCleanEnvironment(Command.of()).with(words);
  }

  private Command inCleanEnvironment(Command command) {
    command.with("env", "-i");
    environment.forEach((name, value) -> command.with(name + "=" + value));
    return command.in(home());
  }

  void giveToUser(Path path) throws IOException {
    if (ROOT) {
      run(Command.of("chown", "-R", NOBODY + ":" + NOBODY, path));
    }
  }

  /** Returns all that it printed, or fails with it. */
  String run(Command command) throws IOException {
    Path log = Files.createTempFile(directory, "command", ".log");
    command.run(log);
    return Files.readString(log);
  }

  private static Path only(Path folder, String suffix) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(suffix)).findAny().orElseThrow();
    }
  }
}

package dev.holdfast.testchain;

import com.sun.security.auth.module.UnixSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Zonky's embedded PostgreSQL, run directly. Zonky's own launcher goes through {@code pg_ctl},
 * which detaches the server: it could not be killed on cue, and would outlive a killed JVM.
 */
final class PostgresProcess extends ProcessPart {
  private static final List<String> SETTINGS =
      List.of(
          "--listen_addresses=" + Ports.HOST,
          "--unix_socket_directories=",
          "--max_connections=300",
          "--timezone=UTC",

          // POSIX segments would pile up in /dev/shm with every kill.
          "--dynamic_shared_memory_type=mmap");

  private final int port;
  private final String url;

  PostgresProcess(Path directory, int port, String url) {
    super("postgres", directory);
    this.port = port;
    this.url = url;
  }

  @Override
  protected Command command() throws IOException {
    Path data = directory().resolve("data");
    if (!Files.exists(data)) {
      Path partial = directory().resolve("data.partial");
      Directories.delete(partial);
      program("initdb")
          .with("-D", partial, "-U", "postgres", "-A", "trust", "-E", "UTF8")
          // Commits still survive a killed server; only a crash of the machine could lose them.
          .with("--no-locale", "--no-sync", "--set", "fsync=off")
          .run(log());
      Files.move(partial, data);
    }
    removeStaleLock(data);
    // TERM would wait for every client to leave.
    return program("postgres").with("-D", data, "-p", port).withAll(SETTINGS).stoppedBy("INT");
  }

  @Override
  protected boolean isReady() {
    return Postgres.accepts(url);
  }

  /** PostgreSQL believes its lock file whenever any process has the recorded id. */
  private static void removeStaleLock(Path data) throws IOException {
    Path lock = data.resolve("postmaster.pid");
    if (!Files.exists(lock)) {
      return;
    }
    boolean held =
        Files.readString(lock)
            .lines()
            .findFirst()
            .filter(pid -> pid.matches("\\d+"))
            .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)))
            .flatMap(process -> process.info().commandLine())
            .filter(line -> line.contains(data.toString()))
            .isPresent();
    if (!held) {
      Files.deleteIfExists(lock);
    }
  }

  /** PostgreSQL refuses to run as root. In a user namespace root is nobody, with the same files. */
  private Command program(String name) {
    var command = new UnixSystem().getUid() == 0 ? Command.of("unshare", "--user") : Command.of();
    return command.with(Tools.postgres().resolve(name)).in(directory()).env("LC_ALL", "C");
  }
}

package dev.holdfast.platform.db;

import dev.holdfast.platform.config.Secret;
import dev.holdfast.platform.runtime.Pause;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A PostgreSQL server inside the data directory, for a daemon with no database of its own. The
 * first process to ask for it runs it, and later ones, such as operator commands, connect to that.
 */
public final class EmbeddedServer implements AutoCloseable {
  private final FileChannel lock;
  private final @Nullable EmbeddedPostgres server;
  private final String url;
  private final Path urlFile;

  private EmbeddedServer(
      FileChannel lock, @Nullable EmbeddedPostgres server, String url, Path urlFile) {
    this.urlFile = urlFile;
    this.lock = lock;
    this.server = server;
    this.url = url;
  }

  public static boolean existsIn(Path directory) {
    return Files.exists(directory.resolve("data/PG_VERSION"));
  }

  /** Runs {@code beforeWriting} unless it only borrows a server that is running. */
  public static EmbeddedServer open(Path directory, Runnable beforeWriting) {
    try {
      Path lockFile = directory.resolve("lock");
      if (!Files.exists(lockFile)) {
        beforeWriting.run();
        Files.createDirectories(directory);
      }
      var lock =
          FileChannel.open(
              lockFile,
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE,
              LinkOption.NOFOLLOW_LINKS);
      Path urlFile = directory.resolve("url");
      // The file is there only while a server runs, so its holder may be starting or stopping one.
      for (int waits = 0; lock.tryLock() == null; waits++) {
        if (Files.exists(urlFile)) {
          return new EmbeddedServer(lock, null, Files.readString(urlFile), urlFile);
        }
        if (waits == 1500) {
          throw new IOException("another holdfast holds its lock and does not start it");
        }
        Pause.of(Duration.ofMillis(100));
      }
      beforeWriting.run();
      Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx------"));
      Files.deleteIfExists(urlFile);
      String password = password(directory.resolve("password"));
      EmbeddedPostgres server = start(directory, password);
      String url =
          "jdbc:postgresql://127.0.0.1:%d/postgres?user=postgres&password=%s"
              .formatted(server.getPort(), password);
      Files.move(
          Files.writeString(directory.resolve("url.new"), url),
          urlFile,
          StandardCopyOption.ATOMIC_MOVE);
      return new EmbeddedServer(lock, server, url, urlFile);
    } catch (IOException | SQLException e) {
      throw new IllegalStateException(
          "the embedded database in %s did not start (%s); check data_dir, or set database.url"
              .formatted(directory, e),
          e);
    }
  }

  /** Whether this process runs the server, as opposed to borrowing another's. */
  public boolean isOwn() {
    return server != null;
  }

  public DatabaseSettings settings(DatabaseSettings configured) {
    return new DatabaseSettings(
        Optional.of(new Secret(url)), Optional.empty(), Optional.empty(), configured.poolSize());
  }

  /** The library is made for tests, so durability and a password have to be asked for. */
  private static EmbeddedPostgres start(Path directory, String password)
      throws IOException, SQLException {
    Path data = directory.resolve("data");
    stopOrphan(data);
    EmbeddedPostgres server =
        EmbeddedPostgres.builder()
            .setDataDirectory(data)
            .setCleanDataDirectory(false)
            .setRegisterShutdownHook(false)
            .setOverrideWorkingDirectory(directory.resolve("programs").toFile())
            .setPGStartupWait(Duration.ofMinutes(2))
            .setLocaleConfig("locale", "C")
            .setServerConfig("fsync", "on")
            .setServerConfig("synchronous_commit", "on")
            .setServerConfig("unix_socket_directories", "")
            .setConnectConfig("password", password)
            .start();
    try (Connection session = server.getPostgresDatabase().getConnection();
        Statement sql = session.createStatement()) {
      sql.execute("ALTER ROLE postgres PASSWORD '" + password + "'");
      Files.writeString(
          data.resolve("pg_hba.conf"),
          "host all all 127.0.0.1/32 scram-sha-256\nhost all all ::1/128 scram-sha-256\n");
      sql.execute("SELECT pg_reload_conf()");
    }
    return server;
  }

  /** The server outlives a daemon that was killed. We hold the lock, so nobody is using it. */
  private static void stopOrphan(Path data) throws IOException {
    Path pidFile = data.resolve("postmaster.pid");
    if (!Files.exists(pidFile)) {
      return;
    }
    Optional<ProcessHandle> orphan =
        Files.readAllLines(pidFile).stream()
            .limit(1)
            .filter(pid -> pid.matches("\\d{1,18}"))
            .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)).stream())
            .filter(process -> process.info().commandLine().orElse("").contains(data.toString()))
            .findAny();
    orphan.ifPresent(ProcessHandle::destroy);
    for (int waits = 0;
        orphan.filter(ProcessHandle::isAlive).isPresent() && Files.exists(pidFile);
        waits++) {
      if (waits == 600) {
        throw new IOException(
            "the server that an earlier run left, process "
                + orphan.get().pid()
                + ", does not stop");
      }
      Pause.of(Duration.ofMillis(100));
    }
  }

  private static String password(Path file) throws IOException {
    if (!Files.exists(file)) {
      Files.writeString(
          file,
          UUID.randomUUID().toString(),
          StandardOpenOption.CREATE_NEW,
          StandardOpenOption.SYNC);
    }
    return Files.readString(file);
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      if (server != null) {
        Files.deleteIfExists(urlFile);
        server.close();
      }
    }
  }
}

package dev.holdfast.app.daemon;

import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.db.DatabaseSettings;
import dev.holdfast.platform.db.EmbeddedServer;
import dev.holdfast.platform.runtime.Lifecycle;
import dev.holdfast.storage.archive.ArchiveSettings;
import dev.holdfast.storage.archive.Archives;
import dev.holdfast.storage.keeper.Stores;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens what the daemon and the operator's commands both work on. */
public final class Resources {
  private static final Logger LOG = LoggerFactory.getLogger(Resources.class);

  private Resources() {}

  /**
   * The configured database, or else the embedded one. Its schema may not exist yet.
   *
   * @param mayBorrow whether an embedded server that another process runs, and may stop, will do
   */
  public static Database database(Settings settings, boolean mayBorrow, Lifecycle lifecycle) {
    Runnable beforeWriting = () -> DataOwner.become(settings.dataDir());
    if (!mayBorrow) {
      beforeWriting.run();
    }
    DatabaseSettings database = settings.database();
    if (database.url().isEmpty()) {
      EmbeddedServer server =
          lifecycle.own(EmbeddedServer.open(embeddedDirectory(settings), beforeWriting));
      if (!server.isOwn() && !mayBorrow) {
        throw new IllegalStateException(
            "another holdfast is using "
                + settings.dataDir()
                + "; stop it, or set database.url to share a database");
      }
      database = server.settings(database);
    }
    return lifecycle.own(new Database(database));
  }

  static Path embeddedDirectory(Settings settings) {
    return settings.dataDir().resolve("postgres");
  }

  /** Brings the schema up to date and binds each configured chain to its name. */
  public static void prepare(Settings settings, Database database) {
    database.migrate();
    settings.chains().forEach(new Journal(database.jdbi())::register);
  }

  public static Stores stores(Settings settings, Lifecycle lifecycle) {
    DataOwner.become(settings.dataDir());
    List<ArchiveSettings> archives = settings.archives();
    if (archives.isEmpty()) {
      Path directory = settings.dataDir().resolve("archive");
      LOG.warn(
          "No archive is configured, so the only durable copy is in {} on this machine. Add a bucket under `archives`.",
          directory);
      archives = List.of(new ArchiveSettings.Directory("local", directory, Optional.empty()));
    }
    return Stores.of(
        settings.ipfs(),
        lifecycle.own(new Archives(archives, settings.dataDir().resolve("spool"))),
        settings.minArchives());
  }
}

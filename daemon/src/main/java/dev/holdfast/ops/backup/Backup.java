package dev.holdfast.ops.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.holdfast.platform.cid.Hashes;
import dev.holdfast.platform.db.BulkSessions;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.runtime.Outage;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.DigestOutputStream;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.jdbi.v3.core.Handle;

/**
 * Writes one consistent snapshot of every table while daemons run. The file is lines of UTF-8: a
 * header, each table in PostgreSQL's COPY text form, the sequences, and the SHA-256 of all that.
 */
public final class Backup {
  static final String HEADER = "-- Holdfast backup, format 1, schema ";
  static final String TRAILER = "-- End. SHA-256 ";
  static final String END_OF_TABLE = "\\.";

  public record Summary(int schema, long rows) {}

  private Backup() {}

  /** The file appears only when it is whole, and only its owner can read it: it holds keys. */
  public static Summary write(Database database, Path file) {
    Path target = file.toAbsolutePath();
    if (Files.exists(target)) {
      throw new IllegalArgumentException(file + " exists; name a new file");
    }
    try {
      Path partial =
          Files.createTempFile(requireNonNull(target.getParent()), ".backup", ".partial");
      try {
        Summary summary = write(database, partial, target.toString().endsWith(".gz"));
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        return summary;
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      throw new IllegalStateException("cannot write %s (%s)".formatted(file, e), e);
    }
  }

  private static Summary write(Database database, Path file, boolean compressed)
      throws IOException {
    Summary summary;
    try (Handle db = BulkSessions.open(database);
        OutputStream disk = Files.newOutputStream(file);
        OutputStream out =
            new BufferedOutputStream(
                compressed ? new GZIPOutputStream(disk, 1 << 16) : disk, 1 << 16)) {
      db.begin();
      db.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY");
      var hashed = new DigestOutputStream(out, Hashes.sha256());
      summary = write(db, hashed);
      line(out, TRAILER + HexFormat.of().formatHex(hashed.getMessageDigest().digest()));
      db.rollback();
    } catch (SQLException e) {
      throw new Outage("the database broke off", e);
    }
    try (var written = FileChannel.open(file, StandardOpenOption.WRITE)) {
      written.force(true);
    }
    return summary;
  }

  private static Summary write(Handle db, OutputStream out) throws IOException, SQLException {
    List<String> tables = Tables.inOrder(db);
    if (!tables.contains(Tables.HISTORY)) {
      throw new IllegalStateException("the database is empty; check database.url and data_dir");
    }
    int schema = Tables.schemaVersion(db);
    line(out, HEADER + schema);
    long rows = 0;
    for (String table : tables) {
      String copy = "COPY " + Tables.withColumns(db, table);
      line(out, copy + " FROM stdin;");
      rows += Tables.copier(db).copyOut(copy + " TO stdout", out);
      line(out, END_OF_TABLE);
    }
    // Sequences are outside the snapshot, and read last they can only be ahead of it.
    for (String sequence :
        db.select(
                """
                SELECT format('SELECT setval(%L, %s);', sequencename, last_value) FROM pg_sequences
                WHERE schemaname = current_schema() AND last_value IS NOT NULL ORDER BY sequencename
                """)
            .mapTo(String.class)
            .list()) {
      line(out, sequence);
    }
    return new Summary(schema, rows);
  }

  private static void line(OutputStream out, String text) throws IOException {
    out.write((text + "\n").getBytes(UTF_8));
  }
}

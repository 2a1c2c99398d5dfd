package dev.holdfast.ops.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.platform.db.BulkSessions;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.runtime.Outage;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jdbi.v3.core.Handle;
import org.postgresql.copy.CopyIn;

/**
 * Loads a backup into a database that no daemon has used. The schema comes from our own migrations,
 * up to the backup's version, so nothing in the file is run as SQL.
 */
public final class Restore {
  private static final Pattern COPY = Pattern.compile("COPY (\\S+) \\(.*\\) FROM stdin;");
  private static final Pattern SEQUENCE =
      Pattern.compile("SELECT setval\\('(\\w+)', (\\d{1,18})\\);");

  private Restore() {}

  /** All the rows are loaded, or none. Later migrations are left to the caller. */
  public static Backup.Summary read(Database database, Path file) {
    try {
      int schema = BackupFile.check(file);
      try (Handle db = BulkSessions.open(database);
          BufferedReader lines = BackupFile.open(file)) {
        requireUnused(db, schema);
        BulkSessions.migrateTo(database, schema);
        db.begin();
        try {
          long rows = load(db, lines);
          db.commit();
          db.execute("ANALYZE");
          return new Backup.Summary(schema, rows);
        } finally {
          if (db.isInTransaction()) {
            db.rollback();
          }
        }
      }
    } catch (IOException e) {
      throw new IllegalArgumentException("cannot read %s (%s)".formatted(file, e), e);
    } catch (SQLException e) {
      throw new Outage("the database did not take the backup", e);
    }
  }

  /** A daemon registers its chains before it stores anything else. */
  private static void requireUnused(Handle db, int schema) {
    if (Tables.inOrder(db).contains("chain")
        && (Tables.schemaVersion(db) > schema || Journal.hasSources(db))) {
      throw new IllegalStateException(
          "the database is not empty. Name a new one in database.url, or move the postgres folder out of data_dir");
    }
  }

  private static long load(Handle db, BufferedReader lines) throws IOException, SQLException {
    List<String> tables = Tables.inOrder(db);
    List<String> migrations = migrations(db);
    db.execute("TRUNCATE " + String.join(", ", tables));
    // What the triggers would add is in the backup already.
    tables.forEach(table -> db.execute("ALTER TABLE " + table + " DISABLE TRIGGER USER"));
    long rows = 0;
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      Matcher copy = COPY.matcher(line);
      Matcher sequence = SEQUENCE.matcher(line);
      if (copy.matches()) {
        String table = copy.group(1);
        if (!tables.contains(table)
            || !line.equals("COPY " + Tables.withColumns(db, table) + " FROM stdin;")) {
          throw new IllegalStateException(
              "the backup's table " + table + " is not in this version's schema");
        }
        rows += copy(Tables.copier(db).copyIn(line), lines);
      } else if (sequence.matches()) {
        db.execute(
            "SELECT setval(?::regclass, ?)", sequence.group(1), Long.parseLong(sequence.group(2)));
      }
    }
    tables.forEach(table -> db.execute("ALTER TABLE " + table + " ENABLE TRIGGER USER"));
    if (!migrations(db).equals(migrations)) {
      throw new IllegalStateException(
          "the backup was made with other migrations than this version's; restore it with the version that made it");
    }
    return rows;
  }

  private static long copy(CopyIn table, BufferedReader lines) throws IOException, SQLException {
    try {
      for (String row = lines.readLine();
          !Backup.END_OF_TABLE.equals(row);
          row = lines.readLine()) {
        if (row == null) {
          throw new EOFException();
        }
        byte[] bytes = (row + "\n").getBytes(UTF_8);
        table.writeToCopy(bytes, 0, bytes.length);
      }
      return table.endCopy();
    } finally {
      if (table.isActive()) {
        table.cancelCopy();
      }
    }
  }

  private static List<String> migrations(Handle db) {
    return db.select("SELECT version || ' ' || checksum FROM " + Tables.HISTORY + " ORDER BY 1")
        .mapTo(String.class)
        .list();
  }
}

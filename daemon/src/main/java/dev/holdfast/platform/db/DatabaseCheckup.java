package dev.holdfast.platform.db;

import static dev.holdfast.platform.checkup.Checklist.failure;
import static dev.holdfast.platform.checkup.Checklist.warning;

import dev.holdfast.platform.checkup.Checklist;
import dev.holdfast.platform.checkup.ClockCheck;
import dev.holdfast.platform.runtime.Outage;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.Instant;
import java.util.UUID;
import org.postgresql.PGConnection;

/** Checks the server for what the daemon relies on. It changes nothing, and migrates nothing. */
public final class DatabaseCheckup {
  private static final String RETRY = "Run this again when the server answers.";
  private static final int NOTIFICATION_WAIT_MILLIS = 10_000;

  private final Database database;
  private final Clock clock;
  private boolean current;

  public DatabaseCheckup(Database database, Clock clock) {
    this.database = database;
    this.clock = clock;
  }

  /** Returns whether the schema is this release's, so that its tables can be read. */
  public boolean run(Checklist list) {
    if (list.check(
        "connection",
        "Start PostgreSQL and create the database, or correct url, user and password.",
        () -> "PostgreSQL " + ask("SHOW server_version"))) {
      list.check("writing", RETRY, this::writing);
      list.check("durability", RETRY, this::durability);
      list.check(
          "sessions",
          "Connect to the primary directly: a pooler in transaction mode breaks LISTEN and advisory locks.",
          this::sessions);
      list.check("schema", "Give Holdfast a database of its own.", this::schema);
      new ClockCheck(clock)
          .againstServer(
              list,
              () ->
                  Instant.ofEpochMilli(
                      Long.parseLong(ask("SELECT (extract(epoch FROM now()) * 1000)::bigint"))));
    }
    return current;
  }

  private String writing() {
    if (ask("SHOW transaction_read_only").equals("on")) {
      throw failure("the server is read-only", "Point url at the primary.");
    }
    if (!ask("SELECT coalesce(has_schema_privilege(current_schema(), 'CREATE'), false)")
        .equals("t")) {
      throw failure(
          "the user may not create tables",
          "Make it the owner: ALTER DATABASE name OWNER TO user.");
    }
    return "the user may create tables";
  }

  private String durability() {
    for (String setting : new String[] {"fsync", "synchronous_commit"}) {
      if (ask("SHOW " + setting).equals("off")) {
        throw warning(
            setting + " is off, so a power cut can lose what was committed",
            "Set " + setting + " = on in postgresql.conf.");
      }
    }
    return "commits reach the disk";
  }

  /** One session listens and another notifies, as two daemons do. */
  private String sessions() {
    String channel = "doctor_" + UUID.randomUUID().toString().replace("-", "");
    try (Connection listener = database.session();
        Statement sql = listener.createStatement()) {
      sql.execute("LISTEN " + channel);
      var _ = ask("SELECT pg_notify('" + channel + "', '')");
      var heard = listener.unwrap(PGConnection.class).getNotifications(NOTIFICATION_WAIT_MILLIS);
      if (heard == null || heard.length == 0) {
        throw new Outage("a notification did not arrive");
      }
      return "notifications arrive";
    } catch (SQLException e) {
      throw new Outage("LISTEN failed", e);
    }
  }

  private String schema() {
    Schema.State state;
    try {
      state = database.schema().state();
    } catch (Schema.TooNew e) {
      throw failure(Outage.describe(e), "Install the release that the other daemons run.");
    }
    current = state.pending() == 0;
    if (current) {
      return "version " + state.version();
    }
    if (state.version().equals("0")) {
      if (!ask("SELECT count(*) FROM pg_tables WHERE schemaname = current_schema() AND tablename <> 'flyway_schema_history'")
          .equals("0")) {
        throw new IllegalStateException("the database holds tables that are not Holdfast's");
      }
      return "empty; the daemon creates its tables when it starts";
    }
    throw warning(
        "version %s, with %d migrations to go".formatted(state.version(), state.pending()),
        "Back the database up, stop the older daemons, and run `holdfast migrate`.");
  }

  private String ask(String query) {
    try (Connection session = database.session();
        Statement sql = session.createStatement();
        ResultSet row = sql.executeQuery(query)) {
      row.next();
      return String.valueOf(row.getString(1));
    } catch (SQLException e) {
      throw new Outage(Outage.describe(e).replaceAll("jdbc:\\S+", "[url]"));
    }
  }
}

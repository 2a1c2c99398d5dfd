package dev.holdfast.serve.eventstream;

import dev.holdfast.ledger.eventlog.Event;
import dev.holdfast.ledger.eventlog.EventLog;
import dev.holdfast.ledger.eventlog.EventType;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.db.DatabaseSettings;
import dev.holdfast.testchain.Postgres;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import tools.jackson.databind.JsonNode;

/** A database of a test's own, and events to put in it. */
public final class SampleEvents {
  public record Note(String text) {}

  private SampleEvents() {}

  public static Database newDatabase() {
    var database = new Database(DatabaseSettings.of(Postgres.shared().newDatabase()));
    database.migrate();
    return database;
  }

  public static Event note(EventType type, String text) {
    return new Event(type, null, new Note(text));
  }

  public static void append(Jdbi jdbi, String... texts) {
    jdbi.useTransaction(
        db ->
            EventLog.append(
                db, Stream.of(texts).map(text -> note(EventType.PINNED, text)).toList()));
  }

  public static String text(JsonNode event) {
    return event.at("/data/text").asString();
  }
}

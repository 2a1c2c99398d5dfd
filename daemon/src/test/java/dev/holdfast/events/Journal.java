package dev.holdfast.events;

import dev.holdfast.db.Database;
import dev.holdfast.db.DatabaseSettings;
import dev.holdfast.testchain.Postgres;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import tools.jackson.databind.JsonNode;

/** A database of a test's own, and events to put in it. */
public final class Journal {
  public record Note(String text) {}

  private Journal() {}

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

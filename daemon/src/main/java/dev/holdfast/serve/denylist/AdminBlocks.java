package dev.holdfast.serve.denylist;

import dev.holdfast.ledger.content.Blocking;
import dev.holdfast.platform.adminlog.AdminLog;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Multihash;
import dev.holdfast.platform.db.Channel;
import dev.holdfast.platform.text.Printable;
import java.util.Map;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Jdbi;

/** Blocks made by command. They are in the database, so they hold on every daemon. */
public record AdminBlocks(Jdbi jdbi) {
  private static final int LONGEST_REASON = 200;

  /** Blocking again replaces the reason. */
  public void block(Cid cid, String reason) {
    String why = checked(reason);
    jdbi.useTransaction(
        db -> {
          db.execute(
              """
              INSERT INTO denied (multihash, cid, reason) VALUES (?, ?, ?)
              ON CONFLICT (multihash) DO UPDATE SET id = DEFAULT, reason = excluded.reason
              """,
              cid.multihash(),
              cid.toString(),
              why);
          Blocking.set(db, cid, why);
          AdminLog.record(db, "block", cid.toString(), why);
          Channel.ACCESS.signal(db);
        });
  }

  /** The daemons then restore the content, unless a file still lists it. */
  public void unblock(Cid cid, String reason) {
    String why = checked(reason);
    jdbi.useTransaction(
        db -> {
          if (db.execute("DELETE FROM denied WHERE multihash = ?", (Object) cid.multihash()) == 0) {
            throw new IllegalArgumentException(
                cid + " was not blocked by command; if a .deny file lists it, edit that file");
          }
          AdminLog.record(db, "unblock", cid.toString(), why);
          Channel.ACCESS.signal(db);
        });
  }

  private static String checked(String reason) {
    String why = reason.strip();
    if (why.isEmpty() || why.length() > LONGEST_REASON) {
      throw new IllegalArgumentException("give a reason of 1 to " + LONGEST_REASON + " characters");
    }
    return Printable.of(why, LONGEST_REASON);
  }

  /** Differs whenever {@link #all} does, since no id is used twice. */
  String version() {
    return jdbi.withHandle(
        db ->
            db.select("SELECT concat(count(*), '/', sum(id)) FROM denied")
                .mapTo(String.class)
                .one());
  }

  Map<Multihash, String> all() {
    return jdbi.withHandle(
        db ->
            db.select("SELECT cid, reason FROM denied")
                .map(
                    (row, _) ->
                        Map.entry(
                            Multihash.of(Cid.parseBare(row.getString("cid"))),
                            row.getString("reason")))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
  }
}

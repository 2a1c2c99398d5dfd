package dev.holdfast.storage.keeper;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.storage.archive.Archive;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/**
 * What a released root's payments need in order to be understood again after the database is lost.
 * It is written only where the chain does not say: a contract records the size of what it accepted,
 * but not a descriptor's members, and a chain without escrow records nothing.
 *
 * @param members null if it was never read as a descriptor
 */
record ReleaseNote(int format, long size, @Nullable List<Cid> members, Instant releasedAt) {
  private static final int FORMAT = 1;
  private static final JsonMapper JSON = new JsonMapper();

  static Optional<ReleaseNote> neededFor(Jdbi jdbi, long contentId) {
    return jdbi.withHandle(
        db ->
            db.select(
                    """
                    SELECT size, members_known, members, now() AS now
                    FROM root c
                    WHERE id = ? AND size IS NOT NULL AND (
                      members_known OR EXISTS (SELECT FROM root_member WHERE member_id = c.id)
                      OR EXISTS (SELECT FROM payment p JOIN source ON name = p.chain
                                 WHERE p.cid = c.cid AND p.kind = 'pin' AND p.accept AND NOT escrow))
                    """,
                    contentId)
                .map(
                    (row, _) ->
                        new ReleaseNote(
                            FORMAT,
                            row.getLong("size"),
                            row.getBoolean("members_known") ? Rows.cids(row, "members") : null,
                            Rows.instant(row, "now")))
                .findOne());
  }

  byte[] bytes() {
    return JSON.writeValueAsBytes(this);
  }

  static ReleaseNote parse(Cid root, byte[] bytes) {
    try {
      return JSON.readValue(bytes, ReleaseNote.class);
    } catch (JacksonException e) {
      throw new IllegalStateException(
          "the archive's " + Archive.noteName(root) + " is unreadable; restore or delete it", e);
    }
  }
}

package dev.holdfast.ledger.content;

import static dev.holdfast.ledger.content.LeasedWrites.set;

import dev.holdfast.platform.cid.Cid;
import java.util.List;
import org.jdbi.v3.core.Jdbi;

/** Records what a descriptor refers to. */
public record MemberRecords(Jdbi jdbi) {

  public void members(Task task, List<Cid> members) {
    List<String> cids = members.stream().map(Cid::toString).toList();
    // Apart from the transaction below, which holds the root's lock, and in a fixed order.
    jdbi.useHandle(
        db ->
            db.createUpdate(
                    """
                    INSERT INTO content (cid, state, review_at)
                    SELECT cid, 'fetching', NULL FROM unnest(:cids) cid ORDER BY cid ON CONFLICT DO NOTHING
                    """)
                .bindArray("cids", String.class, cids)
                .execute());
    jdbi.useTransaction(
        db -> {
          set(db, task, "members_known = true");
          db.createUpdate(
                  """
                  INSERT INTO content_member SELECT :root, id, ordinal
                  FROM unnest(:cids) WITH ORDINALITY n (cid, ordinal) JOIN content USING (cid)
                  WHERE id <> :root ON CONFLICT DO NOTHING
                  """)
              .bind("root", task.contentId())
              .bindArray("cids", String.class, cids)
              .execute();
        });
  }

  public void notADescriptor(Task task, String why) {
    jdbi.useHandle(db -> set(db, task, "members_error = ?", why));
  }
}

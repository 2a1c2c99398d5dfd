package dev.holdfast.serve.denylist;

import dev.holdfast.ledger.content.Blocking;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Step;
import java.util.List;
import java.util.Objects;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/**
 * Makes the ledger's blocked roots equal the refused ones. All roots are gone through when the
 * rules change; blocked ones every time, since another daemon may have marked one by older rules.
 */
public record RootMarker(Jdbi jdbi, Denylists denylists) implements Step {
  private static final int PAGE = 5_000;

  private record Root(long id, Cid cid, @Nullable String blocked) {}

  @Override
  public boolean step() {
    Denylist denylist = denylists.current();
    boolean changed =
        !denylist
            .fingerprint()
            .equals(
                jdbi.withHandle(
                    db ->
                        db.select("SELECT fingerprint FROM denylist_pass")
                            .mapTo(String.class)
                            .one()));
    boolean all = changed && !denylist.isEmpty();
    for (List<Root> page = after(0, all); !page.isEmpty(); page = after(page.getLast().id(), all)) {
      page.stream().filter(root -> !agrees(root, denylist)).forEach(this::mark);
    }
    if (changed) {
      jdbi.useHandle(
          db -> db.execute("UPDATE denylist_pass SET fingerprint = ?", denylist.fingerprint()));
    }
    return false;
  }

  private static boolean agrees(Root root, Denylist denylist) {
    return Objects.equals(root.blocked(), denylist.refusal(root.cid()).orElse(null));
  }

  private void mark(Root root) {
    if (root.blocked() != null) {
      // The command that marked it may be newer than our copy of the rules.
      var _ = denylists.reloadCommanded();
    }
    String reason = denylists.current().refusal(root.cid()).orElse(null);
    jdbi.useTransaction(db -> Blocking.set(db, root.cid(), reason));
  }

  private List<Root> after(long id, boolean all) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT id, cid, blocked FROM root WHERE id > ? %s ORDER BY id LIMIT ?"
                        .formatted(all ? "" : "AND blocked IS NOT NULL"),
                    id,
                    PAGE)
                .mapTo(Root.class)
                .list());
  }
}

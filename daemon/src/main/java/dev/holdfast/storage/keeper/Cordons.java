package dev.holdfast.storage.keeper;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.storage.ipfs.Placement;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** The cluster peers that are to get no pins. */
public record Cordons(Jdbi jdbi) {

  public List<Placement.Peer> peers() {
    return jdbi.withHandle(Cordons::peers);
  }

  Set<String> ids() {
    return peers().stream().map(Placement.Peer::id).collect(Collectors.toSet());
  }

  /** Holds off other changes until the transaction ends, so that two drains see each other. */
  public static List<Placement.Peer> lock(Handle db) {
    db.execute("LOCK TABLE cordon IN EXCLUSIVE MODE");
    return peers(db);
  }

  private static List<Placement.Peer> peers(Handle db) {
    return db.select("SELECT peer, name FROM cordon ORDER BY name")
        .map((row, _) -> new Placement.Peer(row.getString("peer"), row.getString("name")))
        .list();
  }

  public static void add(Handle db, Placement.Peer peer) {
    db.execute(
        "INSERT INTO cordon VALUES (?, ?) ON CONFLICT DO NOTHING",
        peer.id(),
        requireNonNullElse(peer.name(), ""));
  }

  public static void remove(Handle db, Placement.Peer peer) {
    db.execute("DELETE FROM cordon WHERE peer = ?", peer.id());
  }
}

package dev.holdfast.ops.admin;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.ledger.content.Maintenance;
import dev.holdfast.platform.adminlog.AdminLog;
import dev.holdfast.storage.ipfs.Placement;
import dev.holdfast.storage.keeper.Cordons;
import dev.holdfast.storage.keeper.Rebalancer;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** Takes a cluster peer out of use and back into it. */
public record Peers(Jdbi jdbi, Placement cluster, Duration patience, Clock clock) {
  private static final int OBSTACLES_LISTED = 20;

  /**
   * What was moved, or would be.
   *
   * @param left roots that are still out of place, of which {@code obstacles} are the first
   */
  public record Report(
      Placement.Peer peer,
      boolean dryRun,
      long moved,
      long bytes,
      long left,
      List<Rebalancer.Move> obstacles) {}

  public Report drain(String name, boolean dryRun, Consumer<String> progress) {
    Placement.Peer peer = find(name);
    Set<String> available = cluster.available().keySet();
    Set<String> cordoned =
        change(
            "drain",
            peer,
            dryRun,
            (db, ids) -> {
              ids.add(peer.id());
              long others = available.stream().filter(id -> !ids.contains(id)).count();
              if (others < cluster.least()) {
                throw new IllegalStateException(
                    "that would leave %d of the %d peers that ipfs.cluster.min_replicas needs; add or uncordon a peer first"
                        .formatted(others, cluster.least()));
              }
              Cordons.add(db, peer);
            });
    return rebalance("drain", peer, cordoned, dryRun, progress);
  }

  public Report uncordon(String name, boolean dryRun, Consumer<String> progress) {
    Placement.Peer peer = find(name);
    Set<String> cordoned =
        change(
            "uncordon",
            peer,
            dryRun,
            (db, ids) -> {
              ids.remove(peer.id());
              Cordons.remove(db, peer);
            });
    return rebalance("uncordon", peer, cordoned, dryRun, progress);
  }

  /** Returns the cordoned peers after the change, which a dry run takes back. */
  private Set<String> change(
      String action, Placement.Peer peer, boolean dryRun, BiConsumer<Handle, Set<String>> change) {
    if (!dryRun && new Maintenance(jdbi).until().isPresent()) {
      throw new IllegalStateException("no pin is moved during maintenance; end it first");
    }
    return jdbi.inTransaction(
        db -> {
          var ids = new HashSet<>(Cordons.lock(db).stream().map(Placement.Peer::id).toList());
          change.accept(db, ids);
          AdminLog.record(db, action, peer.id(), "begun for " + peer.name());
          if (dryRun) {
            db.rollback();
          }
          return ids;
        });
  }

  private Report rebalance(
      String action,
      Placement.Peer peer,
      Set<String> cordoned,
      boolean dryRun,
      Consumer<String> progress) {
    var moved = new LongSummaryStatistics();
    var left = new AtomicLong();
    var obstacles = new ArrayList<Rebalancer.Move>();
    new Rebalancer(jdbi, cluster, cordoned, patience, clock)
        .run(
            dryRun,
            move -> {
              if (move.obstacle() == null) {
                moved.accept(move.size());
                progress.accept(move.cid() + (dryRun ? " would be moved" : " is moved"));
              } else if (left.incrementAndGet() <= OBSTACLES_LISTED) {
                obstacles.add(move);
              }
            });
    if (!dryRun) {
      jdbi.useHandle(
          db ->
              AdminLog.record(
                  db, action, peer.id(), moved.getCount() + " moved, " + left + " left"));
    }
    return new Report(peer, dryRun, moved.getCount(), moved.getSum(), left.get(), obstacles);
  }

  /** A peer that has left the cluster is known by its cordon, or else only by its id. */
  private Placement.Peer find(String name) {
    var known = new LinkedHashMap<String, Placement.Peer>();
    new Cordons(jdbi).peers().forEach(peer -> known.put(peer.id(), peer));
    cluster.peers().forEach(peer -> known.putIfAbsent(peer.id(), peer));
    String wanted = name.strip();
    List<Placement.Peer> matches =
        known.values().stream()
            .filter(peer -> wanted.equals(peer.id()) || wanted.equalsIgnoreCase(peer.name()))
            .toList();
    if (matches.isEmpty() && wanted.matches("12D3KooW\\w{44}|Qm\\w{44}")) {
      return new Placement.Peer(wanted, wanted);
    }
    if (matches.size() != 1) {
      throw new IllegalArgumentException(
          "name one peer, by name or id: "
              + known.values().stream()
                  .map(peer -> requireNonNullElse(peer.name(), "") + " (" + peer.id() + ")")
                  .collect(Collectors.joining(", ")));
    }
    return matches.getFirst();
  }
}

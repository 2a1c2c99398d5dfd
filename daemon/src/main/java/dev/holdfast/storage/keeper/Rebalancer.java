package dev.holdfast.storage.keeper;

import dev.holdfast.ledger.content.Maintenance;
import dev.holdfast.ledger.content.Task;
import dev.holdfast.ledger.content.Tasks;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.storage.ipfs.Placement;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/**
 * Moves our pins off the cordoned cluster peers and onto those that are open. A pin leaves a peer
 * only when it is complete on all the peers that are to keep it. Running it again goes on from
 * wherever it stopped.
 */
public final class Rebalancer {
  private static final int AT_ONCE = 8;
  private static final int PAGE = 256;

  /** What became of a root whose pin was not where it should be. */
  public record Move(Cid cid, long size, @Nullable String obstacle) {}

  private record Root(long id, Cid cid, long size) {}

  private final Jdbi jdbi;
  private final Tasks tasks;
  private final Placement cluster;
  private final Set<String> cordoned;
  private final Duration patience;
  private final Clock clock;

  /** {@code patience} is how long one root may take to be copied. */
  public Rebalancer(
      Jdbi jdbi, Placement cluster, Set<String> cordoned, Duration patience, Clock clock) {
    this.jdbi = jdbi;
    this.tasks = new Tasks(jdbi);
    this.cluster = cluster;
    this.cordoned = cordoned;
    this.patience = patience;
    this.clock = clock;
  }

  /** Tells of each root that is out of place, one at a time. A dry run changes nothing. */
  public void run(boolean dryRun, Consumer<Move> moves) {
    try (var workers = Executors.newFixedThreadPool(AT_ONCE, Thread.ofVirtual().factory())) {
      for (List<Root> page = after(0); !page.isEmpty(); page = after(page.getLast().id())) {
        if (!dryRun) {
          requireNoMaintenance();
        }
        List<String> open =
            cluster.available().keySet().stream().filter(id -> !cordoned.contains(id)).toList();
        page.stream()
            .map(root -> CompletableFuture.supplyAsync(() -> move(root, open, dryRun), workers))
            .toList()
            .forEach(move -> move.join().ifPresent(moves));
      }
    }
  }

  private List<Root> after(long id) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT id, cid, size FROM root WHERE stored AND id > ? ORDER BY id LIMIT ?",
                    id,
                    PAGE)
                .mapTo(Root.class)
                .list());
  }

  private Optional<Move> move(Root root, List<String> open, boolean dryRun) {
    try {
      Optional<Placement.Assignment> now = cluster.of(root.cid());
      Optional<Placement.Assignment> goal = now.map(assignment -> goal(assignment, open));
      if (goal.equals(now)) {
        return Optional.empty();
      }
      if (!dryRun) {
        move(root, now.orElseThrow(), goal.orElseThrow());
      }
      return Optional.of(new Move(root.cid(), root.size(), null));
    } catch (Outage e) {
      return Optional.of(new Move(root.cid(), root.size(), Outage.describe(e)));
    }
  }

  private Placement.Assignment goal(Placement.Assignment now, List<String> open) {
    if (cordoned.isEmpty() && cluster.most().isEmpty()) {
      return Placement.Assignment.EVERYWHERE;
    }
    int most = cluster.most().orElse(Integer.MAX_VALUE);
    // A peer that is down or full keeps its pins, unless they are being rearranged anyway.
    if (!now.everywhere()
        && Collections.disjoint(now.peers(), cordoned)
        && (now.peers().size() >= most || now.peers().containsAll(open))) {
      return now;
    }
    Set<String> peers =
        open.stream()
            .sorted(Comparator.comparing(id -> !now.peers().contains(id)))
            .limit(most)
            .collect(Collectors.toSet());
    if (peers.size() < cluster.least()) {
      throw new Outage("fewer than " + cluster.least() + " other peers are up and have room");
    }
    return new Placement.Assignment(peers);
  }

  private void move(Root root, Placement.Assignment now, Placement.Assignment goal) {
    Instant deadline = clock.instant().plus(patience);
    if (goal.everywhere()) {
      change(root, deadline, () -> cluster.spread(root.cid()));
      return;
    }
    if (!now.everywhere() && !now.peers().containsAll(goal.peers())) {
      change(root, deadline, () -> cluster.widen(root.cid(), goal.peers()));
    }
    while (!cluster.holders(root.cid()).containsAll(goal.peers())) {
      pause(deadline, "it is not complete on the peers that are to keep it");
    }
    if (!cluster.of(root.cid()).equals(Optional.of(goal))) {
      change(root, deadline, () -> cluster.narrow(root.cid(), goal.peers()));
    }
  }

  /** Under the root's lease, or a pin that the keeper has just removed could be made again. */
  private void change(Root root, Instant deadline, Runnable request) {
    requireNoMaintenance();
    Optional<Task> task = tasks.borrow(root.id());
    while (task.isEmpty()) {
      pause(deadline, "a daemon is working on it");
      task = tasks.borrow(root.id());
    }
    try {
      if (cluster.of(root.cid()).isEmpty()) {
        throw new Outage("it was unpinned meanwhile");
      }
      request.run();
    } finally {
      tasks.finish(task.get(), true);
    }
  }

  private void pause(Instant deadline, String obstacle) {
    if (clock.instant().isAfter(deadline)) {
      throw new Outage(obstacle);
    }
    Pause.of(Duration.ofMillis(200));
  }

  private void requireNoMaintenance() {
    if (new Maintenance(jdbi).until().isPresent()) {
      throw new Outage("maintenance is on, and no pin is moved until it ends");
    }
  }
}

package dev.holdfast.simulation;

import dev.holdfast.chain.source.ManualClock;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.storage.archive.Archives;
import dev.holdfast.storage.archive.WatchedArchive;
import dev.holdfast.storage.capacity.CapacitySettings;
import dev.holdfast.storage.keeper.Keeper;
import dev.holdfast.storage.keeper.KeeperSettings;
import dev.holdfast.storage.keeper.Stores;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jdbi.v3.core.ConnectionFactory;
import org.jdbi.v3.core.Jdbi;

/** The simulated stores, and the real keepers of two daemons, whose workers take turns. */
final class SimulatedStorage implements AutoCloseable {
  private static final KeeperSettings SETTINGS =
      new KeeperSettings(6, 1, new CapacitySettings(Optional.empty(), 0));

  final SimulatedIpfs ipfs;
  private final List<SimulatedArchive> archives;
  private final int minArchives;
  private final ConnectionFactory connections;
  private final Referee referee;
  private final Turn.Meanwhile meanwhile;
  private final Dice dice;
  private final ManualClock clock;
  private final Keeper[] keepers = new Keeper[2];
  private volatile Turn turn;

  SimulatedStorage(
      ConnectionFactory connections,
      Referee referee,
      Turn.Meanwhile meanwhile,
      Dice dice,
      ManualClock clock) {
    this.connections = connections;
    this.referee = referee;
    this.meanwhile = meanwhile;
    this.dice = dice;
    this.clock = clock;
    ipfs = new SimulatedIpfs(dice.between(1, 2), () -> turn, referee, dice, clock);
    archives =
        Stream.of("near", "far")
            .map(name -> new SimulatedArchive(name, () -> turn, referee, dice))
            .toList();
    minArchives = dice.between(1, 2);
  }

  /** Returns whether any task was due. */
  boolean stepKeeper() {
    return step(0);
  }

  /** The second daemon works only while a worker of the first stands still. */
  void stepRival() {
    step(1);
  }

  boolean keeps(Sample root) {
    return ipfs.isOnEveryNode(root) && archivesWith(root) >= minArchives;
  }

  boolean hasTraceOf(Sample root) {
    return ipfs.isAnywhere(root) || archivesWith(root) > 0;
  }

  private long archivesWith(Sample root) {
    return archives.stream().filter(archive -> archive.holds(root)).count();
  }

  /** A crash takes the keeper with it, and leaves the tasks that it had claimed to their leases. */
  private boolean step(int daemon) {
    Turn interrupted = turn;
    turn = null;
    if (keepers[daemon] == null) {
      keepers[daemon] = newKeeper();
    }
    var workers = new ArrayList<Runnable>();
    keepers[daemon].dispatch(workers::add);
    Collections.shuffle(workers, dice.random);
    for (Runnable worker : workers) {
      turn = new Turn(clock.instant().getEpochSecond(), dice, referee, meanwhile, daemon == 0);
      boolean survived = turn.run(worker);
      ipfs.server.rethrow();
      if (!survived) {
        keepers[daemon] = null;
        break;
      }
    }
    turn = interrupted;
    return !workers.isEmpty();
  }

  private Keeper newKeeper() {
    ConnectionFactory interruptible =
        () -> {
          if (turn != null) {
            turn.callDatabase();
          }
          return connections.openConnection();
        };
    Jdbi jdbi = Rows.mappingRecords(Jdbi.create(interruptible));
    var watched = archives.stream().map(it -> new WatchedArchive(it, Optional.empty())).toList();
    return new Keeper(
        jdbi,
        Stores.of(ipfs.settings(), new Archives(watched), minArchives),
        time -> new Journal(jdbi).allReadThrough(List.of("evm", "solana"), time),
        SimulatedDaemon.POLICY,
        SETTINGS,
        new SimpleMeterRegistry(),
        ipfs.workersClock());
  }

  @Override
  public void close() {
    ipfs.close();
  }
}

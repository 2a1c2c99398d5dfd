package dev.holdfast.simulation;

import dev.holdfast.platform.runtime.Outage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * One worker's time with one task, and what befalls it. Before each call that it makes, it may
 * crash or the world may move on. Only one thing runs at a time, so a seed decides the order.
 */
final class Turn {
  /** What may happen while a worker stands between two calls. */
  interface Meanwhile {
    /** Somebody pays for this root, or with null for any, if it is about to go. */
    boolean race(Sample root);

    /** The worker's lease runs out, and another daemon carries on. */
    void takeOver();
  }

  /** In seconds since the epoch. */
  final long start;

  private final Dice dice;
  private final Referee referee;
  private final Meanwhile meanwhile;
  private final List<Sample> descriptorsRead = new ArrayList<>();
  private Referee.Known knownAtFirstNodeCall;
  private Referee.Known knownAtLastNodeCall;
  private boolean raced;
  private boolean mayStall;
  private boolean crashed;

  /** A worker that has yet to record a deletion is the worst one to lose its lease. */
  private boolean deleted;

  Turn(long start, Dice dice, Referee referee, Meanwhile meanwhile, boolean mayStall) {
    this.mayStall = mayStall;
    this.start = start;
    this.dice = dice;
    this.referee = referee;
    this.meanwhile = meanwhile;
  }

  /** Returns false if the worker crashed. */
  boolean run(Runnable work) {
    long faults = dice.faults();
    work.run();
    if (dice.faults() == faults) {
      descriptorsRead.forEach(referee::workerRead);
    }
    return !crashed;
  }

  /**
   * A lease can fence only writes to the database, so it runs out only here. A worker that loses it
   * between its last such write and a removal is left to the audits, which are not simulated.
   */
  void callDatabase() {
    mayCrash();
    mayRace(null, 0.03);
    if (mayStall && dice.fault("lost lease", deleted ? 0.2 : 0.005)) {
      mayStall = false;
      outsideTheWorker(meanwhile::takeOver);
    }
  }

  <T> T callNode(Sample root, Supplier<T> effect) {
    mayCrash();
    if (knownAtFirstNodeCall == null) {
      knownAtFirstNodeCall = referee.known();
    }
    mayRace(root, 0.06);
    knownAtLastNodeCall = referee.known();
    return mayFail("node", 0.012, effect);
  }

  <T> T callArchive(Sample root, Supplier<T> effect) {
    mayCrash();
    mayRace(root, 0.04);
    return mayFail("archive", 0.03, effect);
  }

  void readDescriptor(Sample root) {
    descriptorsRead.add(root);
  }

  /** A payment that the daemon knew of before it turned to the nodes saves the pins. */
  void checkUnpin(Sample root, String node) {
    referee.checkRemoval(root, node, knownAtFirstNodeCall);
  }

  /** One that it learnt of while it was busy with the nodes still saves the archives. */
  void checkDelete(Sample root, String archive) {
    deleted = true;
    referee.checkRemoval(
        root, archive, knownAtLastNodeCall == null ? referee.known() : knownAtLastNodeCall);
  }

  /** Nothing that a crashed worker goes on to do has any effect. */
  void requireAlive() {
    if (crashed) {
      throw new Outage("the worker has crashed");
    }
  }

  private void mayCrash() {
    crashed = crashed || dice.fault("crash", 0.006);
    requireAlive();
  }

  private void mayRace(Sample root, double probability) {
    if (!raced && !dice.isCalm() && dice.chance(probability)) {
      outsideTheWorker(() -> raced = meanwhile.race(root));
    }
  }

  /** The keeper would take an exception for a failure of its own task, and try again. */
  private static void outsideTheWorker(Runnable action) {
    try {
      action.run();
    } catch (RuntimeException e) {
      throw new AssertionError(e);
    }
  }

  private <T> T mayFail(String store, double probability, Supplier<T> effect) {
    if (dice.fault(store + " failure", probability)) {
      throw new Outage("the " + store + " is down");
    }
    T result = effect.get();
    if (dice.fault(store + "'s reply lost", probability)) {
      throw new Outage("the " + store + " did not answer");
    }
    return result;
  }
}

package dev.holdfast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.chain.evm.EvmContract;
import dev.holdfast.chain.solana.SolanaSettings;
import dev.holdfast.chain.source.ManualClock;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.platform.runtime.Step;
import dev.holdfast.simulation.Model.Order;
import dev.holdfast.simulation.Model.Purchase;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jdbi.v3.core.ConnectionFactory;
import org.jdbi.v3.core.Jdbi;

/**
 * One seed's run: a storm of payments, forks and faults, and then calm, in which the database and
 * the stores must come to equal the model. The {@link Referee} judges every removal on the way.
 */
final class Simulation implements Turn.Meanwhile, AutoCloseable {
  private static final int ROUNDS = 24;

  private final Dice dice;
  private final ManualClock clock = new ManualClock();
  private final Journal journal;
  private final SimulatedChains chains;
  private final Referee referee;
  private final SimulatedStorage storage;
  private final Invariants invariants;
  private final Supplier<SimulatedDaemon> restart;
  private final Set<Sample> onceKept = new HashSet<>();
  private final Set<Sample> removed = new HashSet<>();
  private SimulatedDaemon daemon;

  Simulation(Dice dice, SimulatedDatabase database, EvmContract evm, SolanaSettings solana) {
    this.dice = dice;
    ConnectionFactory connections = database.reset(clock);
    var failing = new FailingCommits(connections, dice);
    Jdbi jdbi = Rows.mappingRecords(Jdbi.create(connections));
    journal = new Journal(jdbi);
    chains = new SimulatedChains(evm.settings(), new Decisions(jdbi), dice, clock);
    referee = new Referee(chains::purchases, clock);
    storage = new SimulatedStorage(failing, referee, this, dice, clock);
    invariants = new Invariants(jdbi, chains.evm, chains.solana);
    Jdbi daemons = Rows.mappingRecords(Jdbi.create(failing));
    restart = () -> SimulatedDaemon.start(chains, evm, solana, daemons, clock);
    daemon = restart.get();
  }

  void run() {
    for (int round = 0; round < ROUNDS; round++) {
      chains.move();
      if (dice.fault("restart", 0.08)) {
        for (int missed = dice.between(0, 4); missed > 0; missed--) {
          chains.move();
        }
        daemon = restart.get();
      }
      if (dice.fault("fork past finality", 0.02)) {
        forkDeeply();
      }
      if (dice.chance(0.1)) {
        storage.ipfs.host(dice.oneOf(Sample.ALL), dice.chance(0.3));
      }
      if (dice.chance(0.3)) {
        passTime();
      }
      turnDaemon();
    }
    calmDown();
  }

  /**
   * Periods and grace run out. Now and then a payer renews just in time, and nobody has seen it.
   */
  private void passTime() {
    int seconds = dice.between(20, 90);
    if (dice.chance(0.4)) {
      List<Sample> inGrace = dueWithin(seconds);
      if (!inGrace.isEmpty()) {
        renew(dice.oneOf(inGrace));
      }
    }
    skip(seconds);
    chains.settle();
  }

  /** The chain must halt exactly if it has lost a block that the follower held to be final. */
  private void forkDeeply() {
    daemon.evmFollower().step();
    boolean lost = journal.state("evm").progress().finalized() > chains.forkDeeply();
    referee.forgetPayments();
    dice.setCalm(true);
    chains.healProviders();
    skip(60);
    for (int i = 0; i < 4; i++) {
      daemon.evmFollower().step();
    }
    assertThat(journal.state("evm").halted() != null).as("halted").isEqualTo(lost);
    if (lost) {
      dice.count("halt and rescan");
      daemon.registry().rescan(journal);
    }
    dice.setCalm(false);
  }

  private void turnDaemon() {
    for (int turns = dice.between(1, 2); turns > 0; turns--) {
      daemon.evmFollower().step();
      invariants.checkEvm();
    }
    if (dice.chance(0.6)) {
      daemon.solanaFollower().step();
      invariants.checkSolana();
      daemon.refunds().step();
    }
    for (int turns = dice.between(0, 3); turns > 0; turns--) {
      if (dice.chance(0.7)) {
        daemon.bookkeeper().step();
        invariants.checkDecisions();
      }
      if (dice.chance(0.3)) {
        renewDescriptorOfDueMember();
      }
      stepKeeper();
    }
  }

  private boolean stepKeeper() {
    if (!storage.stepKeeper()) {
      return false;
    }
    assertThat(invariants.saidKept().stream().map(Sample::of))
        .as("what is said to be kept")
        .allMatch(storage::keeps, "in the stores");
    for (Sample root : Sample.ALL) {
      if (storage.keeps(root)) {
        onceKept.add(root);
        if (removed.remove(root)) {
          dice.count("revival");
        }
      } else if (!storage.hasTraceOf(root) && onceKept.remove(root)) {
        removed.add(root);
        dice.count("release");
      }
    }
    return true;
  }

  @Override
  public boolean race(Sample inHand) {
    List<Sample> due = dueWithin(0);
    if (due.isEmpty() || (inHand != null && !due.contains(inHand))) {
      return false;
    }
    letFollowersRead(renew(inHand == null ? dice.oneOf(due) : inHand));
    dice.count("payment during a worker's turn");
    if (dice.chance(0.3)) {
      daemon.bookkeeper().step();
    }
    return true;
  }

  @Override
  public void takeOver() {
    skip(11);
    if (dice.chance(0.5)) {
      race(null);
    }
    for (int turns = 0; turns < 3; turns++) {
      daemon.bookkeeper().step();
      storage.stepRival();
    }
  }

  /**
   * The keeper then meets a payment that names another root, and that the ledger has yet to see.
   */
  private void renewDescriptorOfDueMember() {
    List<Sample> due = dueWithin(0);
    Set<Sample> read = referee.known().descriptors();
    Sample.ALL.stream()
        .filter(
            it ->
                read.contains(it)
                    && it.members() != null
                    && it.members().stream().anyMatch(due::contains))
        .findFirst()
        .ifPresent(descriptor -> letFollowersRead(chains.pay(descriptor, true)));
  }

  private void letFollowersRead(String payment) {
    dice.setCalm(true);
    chains.healProviders();
    finish(daemon.evmFollower());
    finish(daemon.solanaFollower());
    dice.setCalm(false);
    referee.followerRead(payment);
  }

  private List<Sample> dueWithin(long seconds) {
    return Sample.ALL.stream()
        .filter(root -> storage.hasTraceOf(root) && referee.mayGoWithin(root, seconds))
        .toList();
  }

  /** Pays for the root itself, or for a descriptor of it. */
  private String renew(Sample root) {
    Sample paid =
        dice.oneOf(
            Sample.ALL.stream()
                .filter(it -> new Order(it, it.members() != null, 0).roots().contains(root))
                .toList());
    return chains.pay(paid, paid.members() != null);
  }

  private void calmDown() {
    dice.setCalm(true);
    chains.healProviders();
    long restedAt = comeToRest();
    Map<String, Long> paidUntil = Model.paidUntil(chains.purchases());
    checkPaidIsKept(paidUntil);
    referee.checkRefunds();
    chains.evm.head().purchases().forEach(it -> count("evm", it));
    chains.solana.purchases().forEach(it -> count("solana", it));

    skip(Referee.GRACE_SECONDS);
    comeToRest();
    checkPaidIsKept(paidUntil);
    assertThat(Sample.ALL)
        .as("what has lapsed")
        .filteredOn(root -> paidUntil.getOrDefault(root.cid(), 0L) <= restedAt)
        .noneMatch(storage::hasTraceOf);
  }

  /** Returns a time after which the daemon looked at everything, and found no work left. */
  private long comeToRest() {
    for (int pass = 0; pass < 40; pass++) {
      skip(3 + pass);
      long start = now();
      chains.settle();
      finish(daemon.evmFollower());
      finish(daemon.solanaFollower());
      finish(daemon.refunds());
      finish(
          () -> {
            finish(daemon.bookkeeper());
            return stepKeeper();
          });
      if (invariants.isAtRest()) {
        return start;
      }
    }
    throw new AssertionError("the daemon does not come to rest");
  }

  private void checkPaidIsKept(Map<String, Long> paidUntil) {
    invariants.checkEvm();
    invariants.checkSolana();
    invariants.checkDecisions();
    assertThat(invariants.paidUntil()).as("paid until").isEqualTo(paidUntil);
    List<Sample> paid =
        Sample.ALL.stream().filter(it -> paidUntil.getOrDefault(it.cid(), 0L) > now()).toList();
    assertThat(paid).as("what is paid for").allMatch(storage::keeps, "in the stores");
    assertThat(invariants.saidPinned().stream().map(Sample::of))
        .as("what is said to be pinned")
        .containsExactlyInAnyOrderElementsOf(paid);
    paid.forEach(_ -> dice.count("kept at the end"));
  }

  private void count(String chain, Purchase it) {
    String kind = it.order().parse() ? " parse " : " pin ";
    dice.count(
        chain + kind + (it.stands() ? "honoured" : it.outcome().name().toLowerCase(Locale.ROOT)));
  }

  /** Time passes, since a provider may have asked for a pause. */
  private void finish(Step step) {
    for (int turns = 0; step.step(); turns++) {
      assertThat(turns).as("turns without an end, in calm").isLessThan(60);
      clock.skip(Duration.ofMillis(250));
    }
  }

  private void skip(long seconds) {
    clock.skip(Duration.ofSeconds(seconds));
  }

  private long now() {
    return clock.instant().getEpochSecond();
  }

  @Override
  public void close() {
    storage.close();
  }
}

package dev.holdfast.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.chain.evm.EvmChains;
import dev.holdfast.chain.evm.EvmContract;
import dev.holdfast.chain.evm.EvmSettings;
import dev.holdfast.chain.rpc.FailoverRpc;
import dev.holdfast.chain.solana.SolanaNetwork;
import dev.holdfast.chain.solana.SolanaSettings;
import dev.holdfast.chain.source.ManualClock;
import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.ledger.bookkeeper.Bookkeeper;
import dev.holdfast.ledger.journal.Decision;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import dev.holdfast.simulation.EvmBlock.Action;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;

/**
 * One seed's run: a storm of payments, forks and faults, and then calm, in which the database must
 * come to equal the model. The keeper and the operator's transactions are played by this class.
 */
final class Simulation {
  static final List<String> CIDS =
      Stream.of("a", "b", "c", "d").map(it -> Cid.of(0x55, it.getBytes(UTF_8)).toString()).toList();

  private static final int ROUNDS = 24;
  private static final Duration YEAR = Duration.ofDays(365);
  private static final Policy POLICY = new Policy(Duration.ofSeconds(1), YEAR, YEAR, 1L << 40, 100);

  private final Dice dice;
  private final EvmContract registry;
  private final SolanaSettings solanaSettings;
  private final Jdbi jdbi;
  private final Jdbi failing;
  private final Journal store;
  private final ManualClock clock = new ManualClock();
  private final SimulatedEvm evm;
  private final SimulatedSolana solana = new SimulatedSolana(clock);
  private final List<EvmProvider> evmProviders;
  private final List<SolanaProvider> solanaProviders;
  private final Invariants invariants;
  private final Map<String, Long> sizes = new HashMap<>();

  private PaymentSource evmChain;
  private Step evmFollower;
  private Step solanaFollower;
  private Step bookkeeper;

  Simulation(Dice dice, Database database, EvmContract registry, SolanaSettings solanaSettings) {
    this.dice = dice;
    this.registry = registry;
    EvmSettings evmSettings = registry.settings();
    this.solanaSettings = solanaSettings;
    jdbi = database.jdbi();
    failing = Jdbi.create(new FailingCommits(database.pool(), dice));
    store = new Journal(jdbi);
    evm = new SimulatedEvm(evmSettings.finalityDepth().orElse(dice.between(2, 6)), clock);
    boolean tagged = evmSettings.finalityDepth().isEmpty();
    evmProviders = Stream.generate(() -> new EvmProvider(evm, dice, tagged)).limit(2).toList();
    solanaProviders = Stream.generate(() -> new SolanaProvider(solana, dice)).limit(2).toList();
    invariants = new Invariants(jdbi, evm, solana);
    CIDS.forEach(cid -> sizes.put(cid, (long) dice.between(1, 1 << dice.between(10, 20))));
  }

  void run() {
    jdbi.useHandle(
        db ->
            db.execute(
                "TRUNCATE chain, chain_event, chain_change, chain_backlog, content, keeper_task CASCADE"));
    restart();
    for (int round = 0; round < ROUNDS; round++) {
      moveChains();
      if (dice.fault("restart", 0.08)) {
        for (int missed = dice.between(0, 4); missed > 0; missed--) {
          moveChains();
        }
        restart();
      }
      if (dice.fault("fork past finality", 0.008)) {
        forkDeeply();
      }
      turnDaemon();
    }
    calmDown();
  }

  /** Drops all that the daemon holds in memory. */
  private void restart() {
    evmChain = EvmChains.over(evmProviders, registry, clock);
    var rpc = new FailoverRpc(solanaProviders, _ -> {}, clock);
    var solanaChain = new SolanaNetwork(rpc, clock).treasury(solanaSettings);
    store.register(evmChain);
    store.register(solanaChain);
    evmFollower = evmChain.follower(new Journal(failing));
    solanaFollower = solanaChain.follower(new Journal(failing));
    bookkeeper = new Bookkeeper(failing, POLICY, _ -> Optional.empty(), clock);
  }

  private void moveChains() {
    int depth = (int) (evm.head().number - evm.finalized().number);
    if (depth > 0 && dice.chance(0.25)) {
      int dropped = dice.between(1, depth);
      int added = dice.between(Math.max(1, dropped - 2), dropped + 1);
      dice.count(
          added < dropped ? "shorter fork" : added == dropped ? "level fork" : "longer fork");
      evm.rewindTo(evm.head().number - dropped);
      mine(added);
    } else {
      mine(dice.between(0, 3));
    }
    clock.skip(Duration.ofSeconds(dice.between(0, 3)));
    solana.advance(dice.between(1, 120));
    for (int count = dice.chance(0.03) ? 30 : dice.between(-1, 1); count > 0; count--) {
      solana.land(dice.chance(0.1) ? null : cid(), dice.between(1, 30), dice.chance(0.1));
    }
    evmProviders.forEach(EvmProvider::drift);
  }

  private void mine(int blocks) {
    for (int i = 0; i < blocks; i++) {
      clock.skip(Duration.ofSeconds(dice.between(0, 2)));
      var actions = new ArrayList<Action>(dice.chance(0.2) ? settlements() : List.of());
      while (dice.chance(0.35)) {
        actions.add(new EvmBlock.Pay(cid(), dice.between(1, 30 << 20)));
      }
      List<Long> escrowed = evm.head().escrowed();
      if (!escrowed.isEmpty() && dice.chance(0.08)) {
        dice.count("refund by the payer");
        actions.add(new EvmBlock.Settle(dice.oneOf(escrowed), false));
      }
      evm.mine(actions);
    }
  }

  private String cid() {
    return dice.chance(0.08) ? "not a CID" : dice.oneOf(CIDS);
  }

  private List<Action> settlements() {
    return new Decisions(jdbi)
        .pending("evm", 1000).stream()
            .<Action>map(
                it ->
                    new EvmBlock.Settle(
                        Long.parseLong(it.payment().id()),
                        it.decision() instanceof Decision.Accept))
            .toList();
  }

  /** The chain must halt exactly if it has lost a block that the follower held to be final. */
  private void forkDeeply() {
    long kept = Math.max(0, evm.finalized().number - dice.between(1, 6));
    long dropped = evm.head().number - kept;
    boolean lost = store.state("evm").progress().finalized() > kept;
    evm.rewindTo(kept);
    for (int i = 0; i <= dropped + evm.finality; i++) {
      clock.skip(Duration.ofSeconds(1));
      evm.mine(dice.chance(0.4) ? List.of(new EvmBlock.Pay(cid(), 9 << 20)) : List.of());
    }
    dice.setCalm(true);
    evmProviders.forEach(EvmProvider::catchUp);
    clock.skip(Duration.ofMinutes(1));
    for (int i = 0; i < 4; i++) {
      turn(evmFollower);
    }
    assertThat(store.state("evm").halted() != null).as("halted").isEqualTo(lost);
    if (lost) {
      dice.count("halt and rescan");
      evmChain.rescan(store);
    }
    dice.setCalm(false);
  }

  private void turnDaemon() {
    for (int turns = dice.between(1, 2); turns > 0; turns--) {
      turn(evmFollower);
      invariants.checkEvm();
    }
    if (dice.chance(0.5)) {
      turn(solanaFollower);
      invariants.checkSolana();
    }
    if (dice.chance(0.4)) {
      turn(bookkeeper);
      invariants.checkDecisions();
      pin(dice.oneOf(CIDS));
    }
  }

  /** Records what the keeper would on completing the content. */
  private void pin(String cid) {
    jdbi.useHandle(
        db ->
            db.execute(
                """
                UPDATE content SET size = ?, stored = true, archived = true, replicated = true,
                  pinned_at = ?, review_at = '-infinity' WHERE cid = ? AND wanted AND size IS NULL
                """,
                sizes.get(cid),
                clock.instant(),
                cid));
  }

  /** As the daemon's loop does, but a failure that nobody injected fails the run. */
  private static boolean turn(Step step) {
    try {
      return step.step();
    } catch (Outage expected) {
      return true;
    } catch (JdbiException e) {
      // An invented second outcome for a payment breaks a unique key.
      if (e.getCause() instanceof FailingCommits.Injected
          || (e.getCause() instanceof SQLException cause
              && cause.getMessage().contains("chain_event_chain_payment_id_outcome_key"))) {
        return true;
      }
      throw e;
    }
  }

  private void calmDown() {
    dice.setCalm(true);
    // The first pass decides what is left, and the second carries that out.
    for (int pass = 0; pass < 2; pass++) {
      clock.skip(Duration.ofMinutes(1));
      evm.mine(settlements());
      for (int i = 0; i < 2 * evm.finality + 1; i++) {
        evm.mine(List.of());
      }
      solana.advance(1);
      evmProviders.forEach(EvmProvider::catchUp);
      finish(evmFollower);
      finish(solanaFollower);
      finish(bookkeeper);
      CIDS.forEach(this::pin);
      finish(bookkeeper);
    }
    invariants.checkEvm();
    invariants.checkSolana();
    invariants.checkDecisions();
    assertThat(evm.head().escrowed()).as("payments left in escrow").isEmpty();
    assertThat(new Decisions(jdbi).unsettled("evm")).as("open decisions").isZero();
    assertThat(store.state("evm").payments()).isEqualTo(evm.head().payments().count());
    assertThat(store.state("solana").payments()).isEqualTo(solana.succeeded().size());
    var purchases = new ArrayList<>(evm.head().purchases());
    purchases.addAll(solana.purchases());
    assertThat(invariants.paidUntil()).isEqualTo(Model.paidUntil(purchases, sizes));
  }

  private static void finish(Step step) {
    for (int turns = 0; turn(step); turns++) {
      assertThat(turns).as("turns without an end, in calm").isLessThan(60);
    }
  }
}

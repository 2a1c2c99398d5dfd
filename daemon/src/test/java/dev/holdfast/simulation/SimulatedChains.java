package dev.holdfast.simulation;

import dev.holdfast.chain.evm.EvmSettings;
import dev.holdfast.chain.source.ManualClock;
import dev.holdfast.ledger.journal.Decision;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.simulation.EvmBlock.Action;
import dev.holdfast.simulation.EvmBlock.Pay;
import dev.holdfast.simulation.EvmBlock.Settle;
import dev.holdfast.simulation.Model.Order;
import dev.holdfast.simulation.Model.Outcome;
import dev.holdfast.simulation.Model.Purchase;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Both chains, their providers and their payers. It also plays the operator's EVM transactions. */
final class SimulatedChains {
  final SimulatedEvm evm;
  final SimulatedSolana solana;
  final List<EvmProvider> evmProviders;
  final List<SolanaProvider> solanaProviders;
  private final Decisions decisions;
  private final Dice dice;
  private final ManualClock clock;

  SimulatedChains(EvmSettings settings, Decisions decisions, Dice dice, ManualClock clock) {
    this.decisions = decisions;
    this.dice = dice;
    this.clock = clock;
    evm = new SimulatedEvm(settings.finalityDepth().orElse(dice.between(2, 6)), clock);
    solana = new SimulatedSolana(clock);
    boolean tagged = settings.finalityDepth().isEmpty();
    evmProviders = Stream.generate(() -> new EvmProvider(evm, dice, tagged)).limit(2).toList();
    solanaProviders = Stream.generate(() -> new SolanaProvider(solana, dice)).limit(2).toList();
  }

  List<Purchase> purchases() {
    return Stream.concat(evm.head().purchases().stream(), solana.purchases().stream()).toList();
  }

  /** A few seconds of blocks, forks and payments. */
  void move() {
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
    for (int count = dice.chance(0.02) ? 30 : dice.between(-1, 1); count > 0; count--) {
      solana.land(dice.chance(count > 3 ? 0.9 : 0.1) ? null : anyOrder(), dice.chance(0.1));
    }
    evmProviders.forEach(EvmProvider::drift);
  }

  /** Pays on either chain, with finality. Returns the payment's id. */
  String pay(Sample root, boolean parse) {
    Order order = order(root, parse);
    if (dice.chance(0.5)) {
      solana.advance(1);
      return solana.land(order, false);
    }
    evm.mine(List.of(new Pay(order)));
    finalizeEvm();
    return evm.head().purchases().getLast().id();
  }

  /** Carries out the operator's verdicts, and brings both chains' final blocks up to now. */
  void settle() {
    evm.mine(settlements());
    finalizeEvm();
    solana.advance(SimulatedSolana.BLOCKHASH_LIFE / 2);
  }

  /** Replaces final blocks. Returns the last block that stays. */
  long forkDeeply() {
    long kept = Math.max(0, evm.finalized().number - dice.between(1, 6));
    long dropped = evm.head().number - kept;
    evm.rewindTo(kept);
    for (int i = 0; i <= dropped + evm.finality; i++) {
      clock.skip(Duration.ofSeconds(1));
      evm.mine(dice.chance(0.4) ? List.of(new Pay(anyOrder())) : List.of());
    }
    return kept;
  }

  void healProviders() {
    evmProviders.forEach(EvmProvider::catchUp);
  }

  private void finalizeEvm() {
    for (int i = 0; i < evm.finality; i++) {
      evm.mine(List.of());
    }
  }

  private void mine(int blocks) {
    for (int i = 0; i < blocks; i++) {
      clock.skip(Duration.ofSeconds(dice.between(0, 2)));
      var actions = new ArrayList<Action>(dice.chance(0.2) ? settlements() : List.of());
      while (dice.chance(0.25)) {
        actions.add(new Pay(anyOrder()));
      }
      List<Long> escrowed = evm.head().escrowed();
      if (!escrowed.isEmpty() && dice.chance(0.08)) {
        actions.add(new Settle(dice.oneOf(escrowed), Outcome.WITHDRAWN));
      }
      evm.mine(actions);
    }
  }

  private Order anyOrder() {
    if (dice.chance(0.05)) {
      return new Order(null, false, 1 << 20);
    }
    if (dice.chance(0.03)) {
      // Never for a member: its failure would take a good payment for the descriptor with it.
      return new Order(Sample.LONER, false, 20_000);
    }
    Sample root = dice.oneOf(Sample.ALL);
    boolean namesRoots = root.members() != null && !root.members().isEmpty();
    return order(root, dice.chance(namesRoots ? 0.85 : root.equals(Sample.BROKEN) ? 0.6 : 0.1));
  }

  /** For a second at least, and mostly for less than a minute. */
  private Order order(Sample root, boolean parse) {
    return new Order(root, parse, dice.between(1 << 18, 1 << dice.between(20, 24)));
  }

  private List<Action> settlements() {
    return decisions.pending("evm", 1000).stream()
        .<Action>map(
            it ->
                new Settle(
                    Long.parseLong(it.payment().id()),
                    it.decision() instanceof Decision.Accept ? Outcome.ACCEPTED : Outcome.REFUNDED))
        .toList();
  }
}

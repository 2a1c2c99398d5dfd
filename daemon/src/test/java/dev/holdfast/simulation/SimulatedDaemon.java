package dev.holdfast.simulation;

import dev.holdfast.chain.evm.EvmChains;
import dev.holdfast.chain.evm.EvmContract;
import dev.holdfast.chain.rpc.FailoverRpc;
import dev.holdfast.chain.solana.SolanaNetwork;
import dev.holdfast.chain.solana.SolanaSettings;
import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.ledger.bookkeeper.Bookkeeper;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;

/** The daemon's real loops, apart from the keeper. A new one is a restart. */
record SimulatedDaemon(
    PaymentSource registry, Step evmFollower, Step solanaFollower, Step refunds, Step bookkeeper) {
  static final Policy POLICY =
      new Policy(
          Duration.ofSeconds(1),
          Duration.ofSeconds(Referee.GRACE_SECONDS),
          Duration.ofSeconds(4),
          1L << 40,
          100);

  static SimulatedDaemon start(
      SimulatedChains chains, EvmContract evm, SolanaSettings solana, Jdbi jdbi, Clock clock) {
    PaymentSource registry = EvmChains.over(chains.evmProviders, evm, clock);
    var rpc = new FailoverRpc(chains.solanaProviders, _ -> {}, clock);
    PaymentSource treasury = new SolanaNetwork(rpc, clock).treasury(solana);
    var journal = new Journal(jdbi);
    journal.register(registry);
    journal.register(treasury);
    return new SimulatedDaemon(
        registry,
        looped(registry.follower(journal)),
        looped(treasury.follower(journal)),
        looped(treasury.settler(jdbi).orElseThrow()),
        looped(new Bookkeeper(jdbi, POLICY, _ -> Optional.empty(), clock)));
  }

  /** As the daemon's loop does, but a failure that nobody injected fails the run. */
  private static Step looped(Step step) {
    return () -> {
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
    };
  }
}

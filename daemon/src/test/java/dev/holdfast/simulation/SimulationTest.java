package dev.holdfast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.holdfast.chain.evm.EvmChains;
import dev.holdfast.chain.evm.EvmContract;
import dev.holdfast.chain.solana.SolanaSettings;
import dev.holdfast.platform.config.ConfigFile;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.db.DatabaseSettings;
import dev.holdfast.testchain.Postgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** {@code -Dsimulation.seeds=1000} runs more seeds, and {@code -Dsimulation.first=N} others. */
@Tag("stack")
class SimulationTest {
  private static final int SEEDS = Integer.getInteger("simulation.seeds", 40);
  private static final int FIRST = Integer.getInteger("simulation.first", 1);

  @TempDir private Path directory;

  @Test
  void everyPaidPeriodEqualsTheModels() throws IOException {
    List<EvmContract> evm = List.of(evm("finalized", 1), evm("finalized", 2), evm("4", 3));
    SolanaSettings solana = solana();
    var tally = new ConcurrentSkipListMap<String, Long>();
    var failures = new ArrayList<AssertionError>();
    var chatter = (Logger) LoggerFactory.getLogger("dev.holdfast.chain");
    chatter.setLevel(Level.OFF);
    try (var database = new Database(DatabaseSettings.of(Postgres.shared().newDatabase()))) {
      database.migrate();
      for (int seed = FIRST; seed < FIRST + SEEDS; seed++) {
        try {
          new Simulation(new Dice(seed, tally), database, evm.get(seed % evm.size()), solana).run();
        } catch (AssertionError | RuntimeException e) {
          failures.add(new AssertionError("seed " + seed + ": " + e.getMessage(), e));
          System.out.println(failures.getLast().getMessage());
        }
        if (seed % 100 == 0) {
          System.out.println("Reached seed " + seed);
        }
      }
    } finally {
      chatter.setLevel(null);
    }
    System.out.printf("%d of %d seeds passed, through %s%n", SEEDS - failures.size(), SEEDS, tally);
    assertThat(failures).isEmpty();
  }

  private EvmContract evm(String finality, int confirmations) throws IOException {
    return read(
        """
        {rpc: ["http://127.0.0.1/a", "http://127.0.0.1/b"], chain_id: 1, registry: "%s",
         start_block: 1, finality: "%s", confirmations: %d, max_log_range: 20}
        """
            .formatted(EvmProvider.REGISTRY, finality, confirmations),
        section -> EvmChains.read("evm", section, Clock.systemUTC()).contract());
  }

  private SolanaSettings solana() throws IOException {
    return read(
        """
        {rpc: ["http://127.0.0.1"], treasury: "%s",
         tokens: [{symbol: SOL, prices: [{from: "2020-01-01", price: %d}]}]}
        """
            .formatted(SimulatedSolana.TREASURY, SimulatedSolana.PRICE),
        section -> SolanaSettings.read("solana", section, section));
  }

  private <T> T read(String yaml, Function<Section, T> reader) throws IOException {
    return ConfigFile.read(
        Files.writeString(directory.resolve("chain.yaml"), yaml), Map.of(), reader);
  }
}

package dev.holdfast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.holdfast.chain.evm.EvmChains;
import dev.holdfast.chain.evm.EvmContract;
import dev.holdfast.chain.solana.SolanaSettings;
import dev.holdfast.platform.config.ConfigFile;
import dev.holdfast.platform.config.Section;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** {@code -Dsimulation.seeds=1000} runs more seeds, and {@code -Dsimulation.first=N} others. */
@Tag("stack")
class SimulationTest {
  private static final int USUAL_SEEDS = 16;
  private static final int SEEDS = Integer.getInteger("simulation.seeds", USUAL_SEEDS);
  private static final int FIRST = Integer.getInteger("simulation.first", 1);
  private static final List<String> CHATTER = List.of("dev.holdfast.chain", "dev.holdfast.storage");

  /** A run in which one of these never happens proves too little. */
  private static final String[] EXPECTED = {
    "release",
    "revival",
    "kept at the end",
    "restore from an archive",
    "payment during a worker's turn",
    "crash",
    "lost lease",
    "slow replica",
    "node failure",
    "node's reply lost",
    "archive failure",
    "archive's reply lost",
    "longer fork",
    "halt and rescan",
    "evm parse honoured",
    "evm parse refunded",
    "evm pin refunded",
    "evm pin withdrawn",
    "solana parse honoured",
    "solana parse refunded",
    "solana pin refunded"
  };

  @TempDir private static Path directory;
  private static SimulatedDatabase database;
  private static List<EvmContract> registries;
  private static SolanaSettings treasury;

  @BeforeAll
  static void start() throws IOException {
    CHATTER.forEach(name -> ((Logger) LoggerFactory.getLogger(name)).setLevel(Level.OFF));
    registries = List.of(evm("finalized", 1), evm("finalized", 2), evm("4", 3));
    treasury = solana();
    database = new SimulatedDatabase();
  }

  @AfterAll
  static void stop() {
    CHATTER.forEach(name -> ((Logger) LoggerFactory.getLogger(name)).setLevel(null));
    database.close();
  }

  @Test
  void nothingPaidForIsDeletedAndEveryPeriodEqualsTheModels() {
    var tally = new ConcurrentSkipListMap<String, Long>();
    var failures = new ArrayList<AssertionError>();
    for (int seed = FIRST; seed < FIRST + SEEDS; seed++) {
      try {
        run(seed, tally);
      } catch (AssertionError | RuntimeException e) {
        failures.add(new AssertionError("seed " + seed + ": " + e.getMessage(), e));
        System.out.println(failures.getLast().getMessage());
      }
      if (seed % 100 == 0) {
        System.out.println("Reached seed " + seed);
      }
    }
    System.out.printf("%d of %d seeds passed, through %s%n", SEEDS - failures.size(), SEEDS, tally);
    assertThat(failures).isEmpty();
    if (SEEDS >= USUAL_SEEDS) {
      assertThat(tally).containsKeys(EXPECTED);
    }
  }

  @Test
  void aSeedRunsTheSameWayAgain() {
    var once = new ConcurrentSkipListMap<String, Long>();
    var again = new ConcurrentSkipListMap<String, Long>();
    run(FIRST, once);
    run(FIRST, again);
    assertThat(again).isNotEmpty().isEqualTo(once);
  }

  private static void run(int seed, Map<String, Long> tally) {
    EvmContract registry = registries.get(seed % registries.size());
    try (var simulation = new Simulation(new Dice(seed, tally), database, registry, treasury)) {
      simulation.run();
    }
  }

  private static EvmContract evm(String finality, int confirmations) throws IOException {
    return read(
        """
        {rpc: ["http://127.0.0.1/a", "http://127.0.0.1/b"], chain_id: 1, registry: "%s",
         start_block: 1, finality: "%s", confirmations: %d, max_log_range: 20}
        """
            .formatted(EvmProvider.REGISTRY, finality, confirmations),
        section -> EvmChains.read("evm", section, Clock.systemUTC()).contract());
  }

  private static SolanaSettings solana() throws IOException {
    return read(
        """
        {rpc: ["http://127.0.0.1"], treasury: "%s", treasury_keypair: "%s",
         priority_fee: 0, max_priority_fee: 0, poll_interval: 1s,
         tokens: [{symbol: SOL, prices: [{from: "2020-01-01", price: %d}]}]}
        """
            .formatted(SimulatedSolana.TREASURY, SimulatedSolana.KEYPAIR, SimulatedSolana.PRICE),
        section -> SolanaSettings.read("solana", section, section));
  }

  private static <T> T read(String yaml, Function<Section, T> reader) throws IOException {
    return ConfigFile.read(
        Files.writeString(directory.resolve("chain.yaml"), yaml), Map.of(), reader);
  }
}

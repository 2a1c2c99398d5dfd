package dev.holdfast.app.daemon;

import static dev.holdfast.testchain.FaultProxy.any;
import static dev.holdfast.testchain.FaultProxy.rpc;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Cli;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Stack;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

@Tag("stack")
class ChainChecksTest {
  private static final String EVM = "chains.anvil";
  private static final String SOLANA = "chains.solana";
  private static final String NOBODY = "0x" + "7".repeat(40);

  private final Stack stack = Stack.sharedParts();
  private final Patient patient = new Patient(stack);

  @AfterEach
  void close() {
    patient.close();
  }

  @Test
  void theCommandNamesEachBrokenProviderAndNoSecret() {
    String key = "/v2/s3cr3t-api-key";
    FaultProxy unpaid = patient.proxy(stack.anvil().url());
    unpaid.when(any()).refuse(401, "no such key: " + unpaid.url() + key + " (s3cr3t-api-key)");
    FaultProxy elsewhere = patient.proxy(stack.anvil().url());
    elsewhere.when(rpc("eth_chainId")).answer(result("\"0x1\""));
    patient
        .config()
        .set(EVM + ".rpc", List.of(stack.anvil().url(), unpaid.url() + key, elsewhere.url() + key))
        .set(SOLANA + ".rpc", List.of(unpaid.url() + key))
        .set("archives.storj.secret_key", "s3cr3t-but-wrong")
        .database("jdbc:postgresql://127.0.0.1:1/none?password=s3cr3t");
    patient.daemon().writeConfig();

    Cli.Run run = Cli.of(patient.daemon()).run("doctor");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out())
        .containsSubsequence(
            "database\n  FAIL  connection",
            "Fix: Start PostgreSQL",
            "provider 1\n  ok    chain id",
            "provider 2\n  FAIL  chain id",
            "Fix: Correct this URL",
            "provider 3\n  FAIL  chain id",
            "Fix: Correct chain_id",
            "chains.solana\n  FAIL  cluster",
            "Fix: Correct this URL",
            "archives.storj\n  FAIL  bucket",
            "Fix: Create the bucket");
    assertThat(run.out() + run.err()).doesNotContain("s3cr3t", "/v2/");
  }

  @Test
  void addressesWithNoContract() {
    patient
        .config()
        .set(EVM + ".registry", NOBODY)
        .set("certificates.chains.anvil.contract", NOBODY);

    patient
        .examine()
        .fails(EVM, "contract", "holdfast contracts deploy")
        .fails(EVM, "certificates", "deploy-certificates");
  }

  @Test
  void aKeyThatIsNotTheOperatorsAndHasNoGas() {
    patient
        .config()
        .remove(EVM + ".operator_key_file")
        .certificates("anvil", stack.evm())
        .set("policy.fetch_deadline", "1h");
    patient
        .examine()
        .warns(EVM, "operator", "operator_key_file")
        .warns(EVM, "window", "policy.fetch_deadline");

    patient.config().set(EVM + ".operator_key", "5".repeat(64));
    patient
        .examine()
        .fails(EVM, "operator", "setOperator")
        .fails(EVM, "gas", "Send at least")
        .warns(EVM, "certificates", "setIssuer");
  }

  @Test
  void gasThatRunsLowOrCostsMoreThanTheCap() {
    FaultProxy node = evmProxy();
    patient.config().set(EVM + ".max_fee_per_gas", "1wei");
    patient.examine().warns(EVM, "gas", "Raise max_fee_per_gas");

    node.when(rpc("eth_getBalance")).answer(result("\"0x100000\""));
    patient.examine().warns(EVM, "gas", "Send at least");
  }

  @Test
  void aProviderWithNoFinalityAndANarrowRangeOrNoLogs() {
    FaultProxy node = evmProxy();
    patient.config().set(EVM + ".start_block", 0);
    node.when(call -> call.body().contains("\"finalized\"")).answer(result("null"));
    node.when(rpc("eth_getLogs").and(call -> blocksAsked(call) > 1)).answer(error("too wide"));
    patient
        .examine()
        .fails(EVM, "finality", "set finality to a number")
        .warns(EVM, "logs", "wider range");

    node.when(rpc("eth_getLogs")).answer(error("switched off"));
    patient.examine().fails(EVM, "logs", "serves eth_getLogs");
  }

  @Test
  void aStartBlockPastTheFirstPayment() {
    Evm evm = stack.newEvm();
    evm.deposit(NOBODY, BigInteger.TEN);
    long afterIt = evm.deposit(NOBODY, BigInteger.TEN).getBlockNumber().longValueExact();
    patient.config().evmChain("anvil", evm).set(EVM + ".start_block", afterIt);
    patient.examine().fails(EVM, "logs", "Set start_block");

    patient.config().set(EVM + ".start_block", 1_000_000_000);
    patient.examine().fails(EVM, "logs", "Set start_block");
  }

  @Test
  void aWrongClock() {
    patient
        .examine(Duration.ofDays(-3650))
        .fails(EVM, "clock", "set-ntp")
        .fails(SOLANA, "clock", "set-ntp")
        .fails("database", "clock", "set-ntp");
    patient
        .examine(Duration.ofDays(3650))
        .warns(EVM, "clock", "the node is behind")
        .fails("database", "clock", "set-ntp");
  }

  @Test
  void aSolanaNodeWithLittleHistoryAndAnEmptyTreasury() {
    FaultProxy node = patient.proxy(stack.solana().node().url());
    node.when(rpc("getFirstAvailableBlock")).answer(result("5000"));
    node.when(rpc("getBalance")).answer(result("{\"value\":0}"));
    patient
        .config()
        .set(SOLANA + ".rpc", List.of(node.url()))
        .set(SOLANA + ".tokens", List.of(Map.of("symbol", "SOL", "prices", prices("2999-01-01"))));
    patient
        .examine()
        .warns(SOLANA, "cluster", "set genesis_hash")
        .warns(SOLANA, "history", "start_slot")
        .warns(SOLANA, "tokens", "Add a price")
        .warns(SOLANA, "refunds", "Send 0.01 SOL");

    String wallet = stack.solana().payer().address().toBase58();
    node.when(rpc("getSignaturesForAddress")).answer(error("no history on this node"));
    patient
        .config()
        .remove(SOLANA + ".treasury_keypair_file")
        .set(
            SOLANA + ".tokens",
            List.of(Map.of("symbol", "X", "mint", wallet, "prices", prices("2020-01-01"))));
    patient
        .examine()
        .fails(SOLANA, "history", "keeps transaction history")
        .fails(SOLANA, "tokens", "Correct the mint")
        .warns(SOLANA, "refunds", "treasury_keypair_file");

    patient.config().set(SOLANA + ".genesis_hash", wallet);
    patient.examine().fails(SOLANA, "cluster", "Correct genesis_hash");
  }

  private static List<Map<String, String>> prices(String from) {
    return List.of(Map.of("from", from, "price", "1"));
  }

  private FaultProxy evmProxy() {
    FaultProxy node = patient.proxy(stack.anvil().url());
    patient.config().set(EVM + ".rpc", List.of(node.url()));
    return node;
  }

  private static long blocksAsked(FaultProxy.Call call) {
    JsonNode filter = JsonMapper.shared().readTree(call.body()).at("/params/0");
    return Long.decode(filter.get("toBlock").asString())
        - Long.decode(filter.get("fromBlock").asString())
        + 1;
  }

  private static Function<FaultProxy.Call, String> result(String json) {
    return _ -> "{\"jsonrpc\":\"2.0\",\"id\":1,\"result\":" + json + "}";
  }

  private static Function<FaultProxy.Call, String> error(String message) {
    return _ ->
        "{\"jsonrpc\":\"2.0\",\"id\":1,\"error\":{\"code\":-32000,\"message\":\"%s\"}}"
            .formatted(message);
  }
}

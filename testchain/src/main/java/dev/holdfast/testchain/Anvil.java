package dev.holdfast.testchain;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.http.HttpService;
import org.web3j.utils.Numeric;
import tools.jackson.databind.JsonNode;

/**
 * An EVM chain whose blocks carry the wall clock's time, or a second less. Like most nodes it keeps
 * recent state only.
 */
public final class Anvil extends ProcessPart {
  public static final long DEFAULT_CHAIN_ID = 31337;

  /** The {@code finalized} block trails the head by this many. */
  public static final int FINALITY_BLOCKS = 4;

  private static final int STATES_KEPT = 512;

  public enum Mining {
    /** A block for each transaction at once, and one every second. */
    AUTOMATIC,
    /** Blocks come only from {@link #mine} and from a {@link Wallet}'s own transactions. */
    MANUAL
  }

  private final Mining mining;
  private final long chainId;
  private final int port;
  private final Web3j web3j;

  public Anvil(Path directory, Mining mining) {
    this(directory, mining, DEFAULT_CHAIN_ID);
  }

  public Anvil(Path directory, Mining mining, long chainId, int... preferredPorts) {
    super("anvil", directory);
    this.mining = mining;
    this.chainId = chainId;
    port = Ports.assign(directory, "rpc", preferredPorts);
    web3j = Web3j.build(new HttpService(Ports.url(port), Http.CLIENT));
  }

  public String url() {
    return Ports.url(port);
  }

  public long chainId() {
    return chainId;
  }

  public Mining mining() {
    return mining;
  }

  public Web3j web3j() {
    return web3j;
  }

  public long head() {
    return quantity(call("eth_blockNumber"));
  }

  public long finalized() {
    return quantity(call("eth_getBlockByNumber", "finalized", false).required("number"));
  }

  /** The time of the latest block. */
  public Instant time() {
    var latest = call("eth_getBlockByNumber", "latest", false);
    return Instant.ofEpochSecond(quantity(latest.required("timestamp")));
  }

  /**
   * Returns once no later block can be dated before {@code time}. A chain's clock may trail the
   * daemon's, so a period that has ended for the daemon can still be running on the chain.
   */
  public void awaitTime(Instant time) {
    Await.until(
        "a block of " + time,
        Duration.ofMinutes(1),
        this::time,
        latest -> !latest.isBefore(time),
        this::logTail);
  }

  public void mine(int blocks) {
    call("anvil_mine", blocks);
  }

  /** Marks a point to {@link #revertTo}, once. */
  public String snapshot() {
    return call("evm_snapshot").asString();
  }

  /** Drops every block since the snapshot. What is mined next is a fork. */
  public void revertTo(String snapshot) {
    if (!call("evm_revert", snapshot).asBoolean()) {
      throw new IllegalArgumentException("anvil has no snapshot " + snapshot);
    }
    followTheClock();
  }

  /** Replaces the last {@code depth} blocks with as many empty ones. */
  public void reorg(int depth) {
    call("anvil_reorg", depth, List.of());
    followTheClock();
  }

  /** The result of any JSON-RPC call. An error is thrown. */
  public JsonNode call(String method, Object... params) {
    var request = Map.of("jsonrpc", "2.0", "id", 1, "method", method, "params", params);
    JsonNode reply = new Http(url()).post("/", request).orFail().json();
    if (reply.has("error")) {
      throw new IllegalStateException(method + " failed: " + reply.get("error"));
    }
    return reply.required("result");
  }

  /** A real chain outlives its node, and anvil saves its own only when it is asked to stop. */
  @Override
  public void kill() {
    stop();
  }

  @Override
  protected Command command() {
    return Command.of(Tools.anvil(), "--host", Ports.HOST, "--port", port, "--quiet")
        .with("--chain-id", chainId, "--slots-in-an-epoch", FINALITY_BLOCKS / 2)
        .with("--state", directory().resolve("state.json"), "--prune-history", STATES_KEPT)
        .withAll(
            mining == Mining.MANUAL
                ? List.of("--no-mining")
                : List.of("--block-time", 1, "--mixed-mining"));
  }

  @Override
  protected boolean isReady() {
    return quantity(call("eth_chainId")) == chainId;
  }

  @Override
  protected void afterStart() {
    followTheClock();
    if (mining == Mining.AUTOMATIC) {
      // Only the head's state was saved. New blocks give `finalized` one to answer calls from.
      mine(FINALITY_BLOCKS + 1);
    }
  }

  /** Starting and rewinding both leave anvil's clock behind the real one. */
  private void followTheClock() {
    call("evm_setTime", Math.max(Instant.now().getEpochSecond(), time().getEpochSecond()));
  }

  private static long quantity(JsonNode hex) {
    return Numeric.decodeQuantity(hex.asString()).longValueExact();
  }
}

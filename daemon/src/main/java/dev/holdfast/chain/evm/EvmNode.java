package dev.holdfast.chain.evm;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.holdfast.chain.rpc.JsonRpc;
import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.platform.runtime.Outage;
import java.math.BigInteger;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.web3j.crypto.Hash;
import org.web3j.utils.Numeric;

/** The JSON-RPC calls that we make, with typed answers. */
final class EvmNode {
  private static final String HISTORY_SELECTOR = Hash.sha3String("history()").substring(0, 10);

  record Block(
      long number, String hash, String parentHash, Instant time, @Nullable BigInteger baseFee) {}

  /** Of a transaction that is in a block. */
  record Receipt(
      @Nullable String blockNumber,
      @Nullable String status,
      String from,
      @Nullable String to,
      List<Log> logs) {
    long block() {
      return number(blockNumber);
    }

    boolean succeeded() {
      return number(status) == 1;
    }
  }

  record Log(
      @Nullable String address,
      @Nullable List<String> topics,
      @Nullable String data,
      @Nullable String blockNumber,
      @Nullable String logIndex,
      @Nullable String transactionHash,
      @Nullable Boolean removed) {}

  private record BlockReply(
      @Nullable String number,
      @Nullable String hash,
      @Nullable String parentHash,
      @Nullable String timestamp,
      @Nullable String baseFeePerGas) {}

  private record LogFilter(
      String address, String fromBlock, String toBlock, List<List<String>> topics) {}

  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  private record CallObject(String from, String to, String data, String value) {}

  private final JsonRpc rpc;

  EvmNode(JsonRpc rpc) {
    this.rpc = rpc;
  }

  static Consumer<JsonRpc> isOnChain(long chainId) {
    return provider -> {
      long actual = new EvmNode(provider).chainId();
      if (actual != chainId) {
        throw new Outage(
            "%s is on chain %d, not %d; correct its URL".formatted(provider, actual, chainId));
      }
    };
  }

  JsonRpc rpc() {
    return rpc;
  }

  long chainId() {
    return number(rpc.call("eth_chainId", String.class));
  }

  Block head() {
    return block("latest");
  }

  /** Empty if the node does not know the tag, which it says with null or an error. */
  Optional<Block> finalized() {
    try {
      return rpc.find("eth_getBlockByNumber", BlockReply.class, "finalized", false)
          .map(EvmNode::block);
    } catch (RpcError unknownTag) {
      return Optional.empty();
    }
  }

  Block block(long number) {
    Block block = block(hex(number));
    if (block.number() != number) {
      throw new Outage("the node sent block " + block.number() + " for " + number);
    }
    return block;
  }

  private Block block(String tag) {
    return block(rpc.call("eth_getBlockByNumber", BlockReply.class, tag, false));
  }

  private static Block block(BlockReply reply) {
    return new Block(
        number(reply.number()),
        hash(reply.hash()),
        hash(reply.parentHash()),
        Instant.ofEpochSecond(number(reply.timestamp())),
        reply.baseFeePerGas() == null ? null : quantity(reply.baseFeePerGas()));
  }

  /** By hash (EIP-1898), so that a node on another fork refuses. Empty before the deployment. */
  HistoryDigest historyAt(String contract, String blockHash) {
    String words =
        rpc.call(
            "eth_call",
            String.class,
            Map.of("to", contract, "data", HISTORY_SELECTOR),
            Map.of("blockHash", blockHash));
    if (!words.matches("0x(\\p{XDigit}{128})?")) {
      throw new Outage("the node garbled the contract's history");
    }
    return words.equals("0x")
        ? HistoryDigest.EMPTY
        : new HistoryDigest(
            number(words.substring(0, 66)), words.substring(66, 114).toLowerCase(Locale.ROOT));
  }

  List<Log> logs(String address, List<String> anyOfTopics, long from, long to) {
    var filter = new LogFilter(address, hex(from), hex(to), List.of(anyOfTopics));
    return Stream.of(rpc.call("eth_getLogs", Log[].class, filter))
        .filter(Objects::nonNull)
        .toList();
  }

  long nonce(String address, String block) {
    return number(rpc.call("eth_getTransactionCount", String.class, address, block));
  }

  BigInteger balance(String address) {
    return quantity(rpc.call("eth_getBalance", String.class, address, "latest"));
  }

  /**
   * The node's estimate and a quarter more, since state moves before the transaction is mined. The
   * least margin covers a payment into a registry that has just been emptied.
   */
  long gasFor(String from, EvmCall call) {
    var object = new CallObject(from, call.to(), call.data(), Numeric.encodeQuantity(call.value()));
    long estimate = number(rpc.call("eth_estimateGas", String.class, object));
    return Math.max(call.leastGas(), estimate + Math.max(estimate / 4, 40_000));
  }

  /** Fees that should get a transaction mined soon. Legacy ones where the chain has no base fee. */
  Fees marketFees(boolean legacy) {
    BigInteger base = legacy ? null : head().baseFee();
    if (base == null) {
      return new Fees(gasPrice(), null);
    }
    BigInteger tip;
    try {
      tip = quantity(rpc.call("eth_maxPriorityFeePerGas", String.class));
    } catch (RpcError unsupported) {
      tip = gasPrice().subtract(base).max(BigInteger.ZERO);
    }
    return new Fees(base.shiftLeft(1).add(tip), tip);
  }

  private BigInteger gasPrice() {
    return quantity(rpc.call("eth_gasPrice", String.class));
  }

  /** Sending a transaction that the node already has is not an error. */
  void send(String signed) {
    try {
      rpc.call("eth_sendRawTransaction", String.class, signed);
    } catch (RpcError refusal) {
      if (!refusal
          .reason()
          .matches("(?is).*(already ?(known|imported|exists)|known transaction).*")) {
        throw refusal;
      }
    }
  }

  Optional<Receipt> receipt(String hash) {
    return rpc.find("eth_getTransactionReceipt", Receipt.class, hash)
        .filter(receipt -> receipt.blockNumber() != null);
  }

  static String hex(long number) {
    return "0x" + Long.toHexString(number);
  }

  static long number(@Nullable String hex) {
    BigInteger value = quantity(hex);
    if (value.bitLength() > 53) {
      throw new Outage("the node sent a number that is out of range");
    }
    return value.longValue();
  }

  private static BigInteger quantity(@Nullable String hex) {
    try {
      return new BigInteger("+" + requireNonNullElse(hex, "").substring(2), 16);
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw new Outage("the node left out or garbled a number");
    }
  }

  static String hash(@Nullable String hex) {
    if (hex == null || hex.length() != 66 || !isHex(hex)) {
      throw new Outage("the node left out or garbled a hash");
    }
    return hex.toLowerCase(Locale.ROOT);
  }

  private static boolean isHex(String prefixed) {
    for (int i = 2; i < prefixed.length(); i++) {
      if (!HexFormat.isHexDigit(prefixed.charAt(i))) {
        return false;
      }
    }
    return true;
  }
}

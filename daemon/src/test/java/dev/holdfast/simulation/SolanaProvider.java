package dev.holdfast.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.simulation.SimulatedSolana.Transfer;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.p2p.solanaj.utils.Base58;
import tools.jackson.databind.JsonNode;

/** A Solana provider that lags, caps its pages, loses its place and withholds transactions. */
final class SolanaProvider extends Provider {
  private static final String PAYER = SimulatedSolana.base58(2, 32);
  private static final String MEMO_PROGRAM = "MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr";
  private static final long BALANCE = 1L << 50;
  private static final long FEE = 5000;

  private final SimulatedSolana chain;
  private final int pageLimit;

  SolanaProvider(SimulatedSolana chain, Dice dice) {
    super(dice);
    this.chain = chain;
    this.pageLimit = dice.oneOf(List.of(4, 10, 1000));
  }

  @Override
  Object answer(String method, JsonNode params) {
    return switch (method) {
      case "getTransaction" -> transaction(params.get(0).asString());
      case "getBlockTime" -> timeOrNull(params.get(0).asLong(), "of the slot");
      default -> answerInTurn(method, params);
    };
  }

  private Object answerInTurn(String method, JsonNode params) {
    maybeFail(method);
    long lag = dice.fault("lagging node", 0.15) ? dice.between(1, 200) : 0;
    long slot = Math.max(0, chain.slot() - lag);
    return switch (method) {
      case "getGenesisHash" -> SimulatedSolana.base58(3, 32);
      case "getFirstAvailableBlock" -> 0;
      case "getEpochInfo" -> Map.of("absoluteSlot", slot, "blockHeight", slot);
      case "getSignaturesForAddress" -> signatures(slot, params.get(1));
      case "getLatestBlockhash" ->
          Map.of(
              "value",
              Map.of(
                  "blockhash",
                  SimulatedSolana.base58(slot, 32),
                  "lastValidBlockHeight",
                  slot + SimulatedSolana.BLOCKHASH_LIFE));
      case "simulateTransaction" -> Map.of("value", Map.of());
      case "sendTransaction" -> send(params.get(0).asString());
      case "getSignatureStatuses" -> status(slot, params.get(0).get(0).asString());
      default -> throw new AssertionError("unexpected call of " + method);
    };
  }

  private String send(String transaction) {
    if (!dice.fault("dropped transaction", 0.3)) {
      chain.offerRefund(Base64.getDecoder().decode(transaction));
    }
    maybeFail("sendTransaction");
    return "offered";
  }

  private Object status(long slot, String signature) {
    boolean landed = chain.find(signature).filter(it -> it.slot() <= slot).isPresent();
    Object status = landed ? Map.of("confirmationStatus", "finalized") : null;
    return Map.of("context", Map.of("slot", slot), "value", Collections.singletonList(status));
  }

  private Object signatures(long slot, JsonNode options) {
    if (slot < options.path("minContextSlot").asLong(0)) {
      throw refusal(-32016, "Minimum context slot has not been reached");
    }
    var listed = chain.transfers.reversed().stream().filter(it -> it.slot() <= slot);
    if (options.has("before")) {
      if (dice.fault("unknown cursor", 0.05)) {
        return List.of();
      }
      String before = options.get("before").asString();
      listed = listed.dropWhile(it -> !it.signature().equals(before)).skip(1);
    }
    return listed
        .limit(Math.min(pageLimit, options.get("limit").asInt()))
        .map(this::entry)
        .toList();
  }

  private Map<String, Object> entry(Transfer transfer) {
    var entry = new HashMap<String, Object>();
    entry.put("signature", transfer.signature());
    entry.put("slot", transfer.slot());
    entry.put("blockTime", timeOrNull(transfer.slot(), "in the list"));
    entry.put("err", transfer.failed() ? "InstructionError" : null);
    return entry;
  }

  private Object transaction(String signature) {
    if (dice.fault("null transaction", 0.2, signature + chain.slot())) {
      return null;
    }
    Transfer it = chain.find(signature).orElseThrow();
    List<String> accounts =
        it.refunds() == null
            ? List.of(PAYER, SimulatedSolana.TREASURY, MEMO_PROGRAM)
            : List.of(SimulatedSolana.TREASURY, PAYER, MEMO_PROGRAM);
    List<Object> instructions = it.memo().stream().map(SolanaProvider::memo).toList();
    var message =
        Map.of(
            "header", Map.of("numRequiredSignatures", 1),
            "accountKeys", accounts,
            "instructions", instructions);
    var reply = new HashMap<String, Object>();
    reply.put("slot", it.slot());
    reply.put("blockTime", timeOrNull(it.slot(), "in the transaction"));
    reply.put("transaction", Map.of("signatures", List.of(signature), "message", message));
    reply.put(
        "meta",
        Map.of(
            "fee", FEE,
            "preBalances", List.of(BALANCE, BALANCE, 1),
            "postBalances", List.of(BALANCE - FEE - it.lamports(), BALANCE + it.lamports(), 1),
            "preTokenBalances", List.of(),
            "postTokenBalances", List.of(),
            "innerInstructions", List.of()));
    return reply;
  }

  private static Object memo(String text) {
    String data = Base58.encode(text.getBytes(UTF_8));
    return Map.of("programIdIndex", 2, "data", data);
  }

  private Long timeOrNull(long slot, String where) {
    return dice.fault("null block time", 0.2, slot + where + chain.slot())
        ? null
        : chain.timeOf(slot);
  }
}

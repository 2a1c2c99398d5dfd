package dev.holdfast.simulation;

import dev.holdfast.simulation.EvmBlock.Event;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** A load balancer before two nodes, of which one lags or is left on a dead fork. It also lies. */
final class EvmProvider extends Provider {
  static final String REGISTRY = "0x" + "11".repeat(20);
  private static final int STATES_KEPT = 40;

  private final SimulatedEvm chain;
  private final int rangeLimit;
  private final boolean outlivesFinality;
  private EvmBlock straggler;
  private boolean stuck;

  /**
   * Starts with both nodes at the head.
   *
   * @param outlivesFinality whether a node may stay on a fork that a final block has ruled out
   */
  EvmProvider(SimulatedEvm chain, Dice dice, boolean outlivesFinality) {
    super(dice);
    this.chain = chain;
    this.rangeLimit = dice.oneOf(List.of(1, 3, 10, 1000));
    this.outlivesFinality = outlivesFinality;
    catchUp();
  }

  /** Called as the chain moves. */
  void drift() {
    stuck = dice.fault("frozen provider", 0.15);
    if (dice.chance(0.3)) {
      straggler = chain.head().at(chain.head().number - dice.between(0, 3));
    }
  }

  void catchUp() {
    straggler = chain.head();
    stuck = false;
  }

  @Override
  Object answer(String method, JsonNode params) {
    maybeFail(method);
    EvmBlock finalized = chain.finalized();
    if (!outlivesFinality && chain.head().withHash(straggler.at(finalized.number).hash).isEmpty()) {
      straggler = finalized;
    }
    EvmBlock head = stuck || dice.fault("lagging node", 0.12) ? straggler : chain.head();
    return switch (method) {
      case "eth_chainId" -> "0x1";
      case "eth_getBlockByNumber" -> block(head, params.get(0).asString());
      case "eth_call" -> history(head, params.get(1));
      case "eth_getLogs" -> logs(head, params.get(0));
      default -> throw new AssertionError("unexpected call of " + method);
    };
  }

  private Object block(EvmBlock head, String tag) {
    if (tag.equals("finalized") && dice.fault("no finalized block", 0.05)) {
      throw refusal(-32000, "finalized header not found");
    }
    long number =
        switch (tag) {
          case "latest" -> head.number;
          case "finalized" -> head.number - chain.finality;
          default -> Long.decode(tag);
        };
    EvmBlock block = head.at(number);
    return number > head.number
        ? null
        : Map.of(
            "number",
            hex(block.number),
            "hash",
            block.hash,
            "parentHash",
            block.at(block.number - 1).hash,
            "timestamp",
            hex(block.time));
  }

  private Object history(EvmBlock head, JsonNode at) {
    EvmBlock block =
        at.isString()
            ? (Long.decode(at.asString()) > head.number
                ? null
                : head.at(Long.decode(at.asString())))
            : head.withHash(at.get("blockHash").asString()).orElse(null);
    if (block == null) {
      throw refusal(-32000, "header not found");
    }
    if (head.number - block.number > STATES_KEPT) {
      throw refusal(-32000, "missing trie node");
    }
    return "0x" + EvmBlock.words(block.events.size()) + block.digest + "00".repeat(8);
  }

  private Object logs(EvmBlock head, JsonNode filter) {
    long from = Long.decode(filter.get("fromBlock").asString());
    long to = Long.decode(filter.get("toBlock").asString());
    if (to - from >= rangeLimit) {
      dice.count("range limit");
      throw refusal(-32600, "block range is too wide");
    }
    if (to > head.number && dice.chance(0.5)) {
      throw refusal(-32602, "block range extends beyond current head block");
    }
    var logs = new ArrayList<Event>();
    head.events.stream().filter(it -> it.block() >= from && it.block() <= to).forEach(logs::add);
    if (!logs.isEmpty()) {
      lie(logs);
    }
    if (dice.fault("invented log", 0.03)) {
      long next = head.at(to).events.size() + 1L;
      logs.add(forged(new Event(next, to, head.at(to).time, null, "")));
    }
    return logs.stream().map(EvmProvider::log).toList();
  }

  private void lie(List<Event> logs) {
    if (dice.fault("repeated log", 0.1)) {
      logs.add(dice.oneOf(logs));
    }
    if (dice.fault("reordered logs", 0.1)) {
      Collections.shuffle(logs, dice.random);
    }
    if (dice.fault("altered log", 0.05)) {
      int index = dice.between(0, logs.size() - 1);
      logs.set(index, forged(logs.get(index)));
    }
    if (dice.fault("omitted log", 0.07)) {
      logs.remove(dice.oneOf(logs));
    }
  }

  private Event forged(Event place) {
    EvmBlock.Action action =
        dice.chance(0.7)
            ? new EvmBlock.Pay(new Model.Order(dice.oneOf(Sample.ALL), false, 1L << 50))
            : new EvmBlock.Settle(dice.between(1, (int) place.sequence()), Model.Outcome.REFUNDED);
    return new Event(place.sequence(), place.block(), place.time(), action, "");
  }

  private static Map<String, Object> log(Event event) {
    return Map.of(
        "address",
        REGISTRY,
        "topics",
        event.topics(),
        "data",
        "0x" + event.data(),
        "blockNumber",
        hex(event.block()),
        "transactionHash",
        "0x" + EvmBlock.words(event.sequence()));
  }

  private static String hex(long number) {
    return "0x" + Long.toHexString(number);
  }
}

package dev.holdfast.simulation;

import dev.holdfast.chain.rpc.JsonRpc;
import dev.holdfast.chain.rpc.RateLimited;
import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.chain.rpc.RpcTimeout;
import dev.holdfast.platform.runtime.Outage;
import java.time.Duration;
import java.util.Optional;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What simulated providers share: JSON in and out, and the ways in which any call can fail. */
abstract class Provider implements JsonRpc {
  private static final JsonMapper JSON =
      JsonMapper.builder().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES).build();

  final Dice dice;

  Provider(Dice dice) {
    this.dice = dice;
  }

  /** The result as maps and lists, or null. */
  abstract Object answer(String method, JsonNode params);

  @Override
  public <T> Optional<T> find(String method, Class<T> type, Object... params) {
    return Optional.ofNullable(answer(method, JSON.valueToTree(params)))
        .map(result -> JSON.convertValue(result, type));
  }

  void maybeFail(String method) {
    if (dice.fault("429", 0.03)) {
      throw new RateLimited("provider", dice.chance(0.5) ? Duration.ofSeconds(2) : null);
    }
    if (dice.fault("time-out", 0.02)) {
      throw new RpcTimeout("provider", method);
    }
    if (dice.fault("cut connection", 0.02)) {
      throw new Outage("connection reset");
    }
  }

  static RpcError refusal(int code, String reason) {
    return new RpcError("provider", "a call", code, reason);
  }
}

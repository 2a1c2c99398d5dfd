package dev.holdfast.chain.rpc;

import dev.holdfast.platform.runtime.Outage;
import java.util.Optional;

/** A chain's node, or several that stand in for each other. */
public interface JsonRpc {
  /**
   * Calls a method and reads its result, which may be null, into a record or array of records.
   *
   * @throws RpcError if the node refused this request
   * @throws RateLimited if the provider wants fewer calls
   * @throws Outage if no usable answer came
   */
  <T> Optional<T> find(String method, Class<T> type, Object... params);

  /** Like {@link #find}, where a null result means that the node is behind. */
  default <T> T call(String method, Class<T> type, Object... params) {
    return find(method, type, params)
        .orElseThrow(() -> new Outage("the node has no result for " + method + " yet"));
  }

  /** Sends the next calls to another provider, if there is one: this one's answers were wrong. */
  default void rotate() {}
}

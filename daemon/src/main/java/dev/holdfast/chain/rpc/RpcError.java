package dev.holdfast.chain.rpc;

import dev.holdfast.platform.runtime.Outage;

/** A node understood a request and refused it. */
public final class RpcError extends Outage {
  private final int code;
  private final String reason;

  public RpcError(String provider, String method, int code, String reason) {
    super("%s refused %s: %s (%d)".formatted(provider, method, reason, code));
    this.code = code;
    this.reason = reason;
  }

  /** The JSON-RPC error code, or the HTTP status if there was none. */
  public int code() {
    return code;
  }

  /** The node's own words. */
  public String reason() {
    return reason;
  }
}

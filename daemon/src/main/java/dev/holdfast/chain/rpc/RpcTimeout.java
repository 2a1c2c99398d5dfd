package dev.holdfast.chain.rpc;

import dev.holdfast.platform.runtime.Outage;

/** A provider took a request and did not answer in time, perhaps because it asked for too much. */
public final class RpcTimeout extends Outage {
  public RpcTimeout(String provider, String method) {
    super(provider + " did not answer " + method + " in time");
  }
}

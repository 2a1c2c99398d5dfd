package dev.holdfast.storage.ipfs;

import dev.holdfast.platform.cid.Cid;

/** Reads what one node already holds, and never makes it fetch. */
public final class LocalFiles {
  private final Endpoint api;

  public LocalFiles(IpfsSettings.Node node) {
    this.api = new Endpoint("Kubo", node.rpc(), node.authorization());
  }

  /** Throws a {@link Refusal} if the CID is no file, or if the node lacks its first blocks. */
  public byte[] start(Cid file, int length) {
    return api.bytes(
        api.open(
            "POST",
            "api/v0/cat",
            null,
            "arg",
            file.toString(),
            "length",
            Integer.toString(length),
            "offline",
            "true"),
        length + 1);
  }
}

package dev.holdfast.platform.cid;

/** The text or bytes do not name content that IPFS can keep. The message says why. */
public final class InvalidCidException extends IllegalArgumentException {
  public InvalidCidException(String why) {
    super(why);
  }
}

package dev.holdfast.platform.cid;

/** The multicodec numbers that Holdfast treats specially. */
public final class Codec {
  public static final long CBOR = 0x51;
  public static final long RAW = 0x55;
  public static final long DAG_PB = 0x70;
  public static final long DAG_CBOR = 0x71;
  public static final long GIT_RAW = 0x78;
  public static final long DAG_JOSE = 0x85;
  public static final long DAG_JSON = 0x0129;
  public static final long JSON = 0x0200;

  private Codec() {}
}

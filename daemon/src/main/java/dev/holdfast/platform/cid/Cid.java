package dev.holdfast.platform.cid;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The identity of content: a codec and a multihash. Versions and bases are only spellings. */
public final class Cid {
  private static final int SHORTEST_DIGEST = 20;
  private static final int LONGEST_DIGEST = 128;

  private final long codec;
  private final long hash;
  private final int digestLength;
  private final byte[] version1;

  private Cid(long codec, long hash, byte[] digest) {
    this.codec = codec;
    this.hash = hash;
    this.digestLength = digest.length;
    byte[] codecBytes = Varint.bytes(codec);
    byte[] hashBytes = Varint.bytes(hash);
    byte[] lengthBytes = Varint.bytes(digest.length);
    this.version1 =
        ByteBuffer.allocate(
                1 + codecBytes.length + hashBytes.length + lengthBytes.length + digest.length)
            .put((byte) 1)
            .put(codecBytes)
            .put(hashBytes)
            .put(lengthBytes)
            .put(digest)
            .array();
  }

  /**
   * Reads a CID as people give it: either version, any common multibase, inside an {@code ipfs://}
   * link, a path or a gateway URL, with spaces around it. A path after it names the whole root.
   *
   * @throws InvalidCidException saying why not
   */
  @JsonCreator
  public static Cid parse(String text) {
    List<String> candidates = CidText.candidates(text);
    try {
      return parseBare(candidates.getFirst());
    } catch (InvalidCidException first) {
      if (candidates.size() == 1) {
        throw first;
      }
      return parseBare(candidates.getLast());
    }
  }

  /** Reads a CID with nothing around it. */
  public static Cid parseBare(String text) {
    return fromBytes(CidText.decode(text));
  }

  public static Cid fromBytes(byte[] bytes) {
    var in = ByteBuffer.wrap(bytes);
    Cid cid = read(in);
    if (in.hasRemaining()) {
      throw new InvalidCidException("it goes on after its hash ends");
    }
    return cid;
  }

  /** Reads a binary CID of either version, and leaves the buffer just after it. */
  public static Cid read(ByteBuffer in) {
    long first = number(in);
    if (first != 1 && first != Hashes.SHA_256) {
      throw new InvalidCidException("it is not a CID of version 0 or 1");
    }
    long codec = first == 1 ? number(in) : Codec.DAG_PB;
    long hash = first == 1 ? number(in) : first;
    long length = number(in);
    if (length > in.remaining() || (first != 1 && length != 32)) {
      throw new InvalidCidException("it is cut short, so copy all of it again");
    }
    if (length > LONGEST_DIGEST || (hash != Hashes.IDENTITY && length < SHORTEST_DIGEST)) {
      throw new InvalidCidException("its digest has " + length + " bytes; IPFS allows 20 to 128");
    }
    if (Hashes.function(hash, (int) length).isEmpty()) {
      throw new InvalidCidException(
          "IPFS does not allow its hash function 0x%x; use sha2-256".formatted(hash));
    }
    byte[] digest = new byte[(int) length];
    in.get(digest);
    return new Cid(codec, hash, digest);
  }

  private static long number(ByteBuffer in) {
    try {
      return Varint.read(in);
    } catch (IllegalArgumentException e) {
      throw new InvalidCidException("it is cut short or garbled, so copy all of it again");
    }
  }

  /** The inverse of {@link #codec} and {@link #multihash}. */
  public static Cid fromParts(long codec, byte[] multihash) {
    byte[] name = Varint.bytes(codec);
    return fromBytes(
        ByteBuffer.allocate(1 + name.length + multihash.length)
            .put((byte) 1)
            .put(name)
            .put(multihash)
            .array());
  }

  /** The CID of a block under SHA-256. */
  public static Cid of(long codec, byte[] block) {
    return new Cid(codec, Hashes.SHA_256, Hashes.sha256().digest(block));
  }

  public long codec() {
    return codec;
  }

  /** The block itself, if the CID carries it instead of a hash. */
  public Optional<byte[]> inlineBlock() {
    return hash == Hashes.IDENTITY ? Optional.of(digest()) : Optional.empty();
  }

  /** Whether these bytes are the block that this CID names. */
  public boolean matches(byte[] block) {
    byte[] actual = Hashes.function(hash, digestLength).orElseThrow().apply(block);
    int compared = hash == Hashes.IDENTITY ? actual.length : Math.min(actual.length, digestLength);
    return Arrays.equals(actual, 0, compared, digest(), 0, digestLength);
  }

  private byte[] digest() {
    return Arrays.copyOfRange(version1, version1.length - digestLength, version1.length);
  }

  public byte[] multihash() {
    return Arrays.copyOfRange(version1, 1 + Varint.bytes(codec).length, version1.length);
  }

  /** The binary form, version 1. */
  public byte[] toBytes() {
    return version1.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Cid cid && Arrays.equals(version1, cid.version1);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(version1);
  }

  /** Version 1 in base32. */
  @JsonValue
  @Override
  public String toString() {
    return CidText.encode(version1);
  }
}

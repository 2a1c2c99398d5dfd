package dev.holdfast.storage.archive;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Hashes;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.Optional;
import java.util.OptionalLong;

/** A store of CARs. Failures are {@link Outage}s, never empty results. */
public interface Archive extends AutoCloseable {
  /** A length to read that no CAR reaches. */
  long WHOLE = 1L << 50;

  /** A CAR being written. Nothing is visible before {@link #commit}; closing first discards it. */
  interface Upload extends AutoCloseable {
    void write(byte[] bytes, int offset, int length);

    /** Returns once the store has confirmed that it holds exactly these bytes. */
    void commit();

    @Override
    void close();
  }

  String name();

  Upload begin(Cid root);

  /** The CAR's length, or empty if the store says that it has none. */
  OptionalLong length(Cid root);

  /** Part of the CAR, shorter if it ends first, or empty if the store says that it has none. */
  Optional<InputStream> read(Cid root, long offset, long length);

  /** Removes the CAR and whatever an interrupted upload of it left. */
  void delete(Cid root);

  /** Keeps a few bytes about a root whose CAR is going. */
  void writeNote(Cid root, byte[] note);

  Optional<byte[]> readNote(Cid root);

  /** Throws unless the store answers and is ours to use. */
  void probe();

  @Override
  default void close() {}

  /** By a hash, so that the archive keeps no list of what has been released. */
  static String noteName(Cid root) {
    return "released/" + HexFormat.of().formatHex(Hashes.sha256().digest(root.toBytes())) + ".json";
  }

  static String fileName(Cid root) {
    return root + ".car";
  }
}

package dev.holdfast.storage.archive;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Health;
import dev.holdfast.serve.upload.Upload;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.OptionalLong;

/** An archive together with its health and its price. */
public final class WatchedArchive implements Archive {
  private final Archive archive;
  private final Optional<BigDecimal> pricePerTbMonth;
  private final Health health = new Health();

  public WatchedArchive(Archive archive, Optional<BigDecimal> pricePerTbMonth) {
    this.archive = archive;
    this.pricePerTbMonth = pricePerTbMonth;
  }

  public Health health() {
    return health;
  }

  public Optional<BigDecimal> pricePerTbMonth() {
    return pricePerTbMonth;
  }

  @Override
  public String name() {
    return archive.name();
  }

  /** Not timed: an upload takes as long as its content is large. {@link Copies} notes failures. */
  @Override
  public Upload begin(Cid root) {
    return archive.begin(root);
  }

  @Override
  public OptionalLong length(Cid root) {
    return health.time(() -> archive.length(root));
  }

  @Override
  public Optional<InputStream> read(Cid root, long offset, long length) {
    return health.time(() -> archive.read(root, offset, length));
  }

  @Override
  public void delete(Cid root) {
    time(() -> archive.delete(root));
  }

  @Override
  public void writeNote(Cid root, byte[] note) {
    time(() -> archive.writeNote(root, note));
  }

  @Override
  public Optional<byte[]> readNote(Cid root) {
    return health.time(() -> archive.readNote(root));
  }

  @Override
  public void probe() {
    time(archive::probe);
  }

  private void time(Runnable call) {
    var _ =
        health.time(
            () -> {
              call.run();
              return true;
            });
  }

  @Override
  public void close() {
    archive.close();
  }
}

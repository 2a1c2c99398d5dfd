package dev.holdfast.storage.archive;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One stream into several archives. One that fails drops out; the stream fails with the last. */
public final class Copies extends OutputStream {
  private static final Logger LOG = LoggerFactory.getLogger(Copies.class);

  private record Open(WatchedArchive archive, Archive.Upload upload) {}

  private final List<Open> uploads = new ArrayList<>();
  private Outage failure = new Outage("too few archives are configured");

  Copies(List<WatchedArchive> archives, Cid root) {
    for (WatchedArchive archive : archives) {
      try {
        uploads.add(new Open(archive, archive.begin(root)));
      } catch (Outage e) {
        failed(archive, e);
      }
    }
  }

  @Override
  public void write(int oneByte) {
    write(new byte[] {(byte) oneByte}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    each(upload -> upload.write(bytes, offset, length));
  }

  /** Returns the archives that now hold the CAR. */
  public List<String> commit() {
    each(Archive.Upload::commit);
    return uploads.stream().map(open -> open.archive().name()).toList();
  }

  /** Why the last archive to drop out did. */
  public Outage failure() {
    return failure;
  }

  private void each(Consumer<Archive.Upload> action) {
    for (Iterator<Open> all = uploads.iterator(); all.hasNext(); ) {
      Open open = all.next();
      try {
        action.accept(open.upload());
      } catch (Outage e) {
        failed(open.archive(), e);
        all.remove();
        discard(open);
      }
    }
    if (uploads.isEmpty()) {
      throw failure;
    }
  }

  private void failed(WatchedArchive archive, Outage why) {
    archive.health().failed();
    failure = why;
  }

  private static void discard(Open open) {
    try {
      open.upload().close();
    } catch (Outage e) {
      LOG.warn("Could not discard an upload: {}", e.getMessage());
    }
  }

  @Override
  public void close() {
    uploads.forEach(Copies::discard);
    uploads.clear();
  }
}

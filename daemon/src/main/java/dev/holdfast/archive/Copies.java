package dev.holdfast.archive;

import dev.holdfast.cid.Cid;
import dev.holdfast.runtime.Outage;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One stream into several archives. One that fails drops out; the stream fails with the last. */
public final class Copies extends OutputStream {
  private static final Logger LOG = LoggerFactory.getLogger(Copies.class);

  private final Map<String, Archive.Upload> uploads = new LinkedHashMap<>();
  private Outage failure = new Outage("too few archives are configured");

  Copies(List<Archive> archives, Cid root) {
    for (Archive archive : archives) {
      try {
        uploads.put(archive.name(), archive.begin(root));
      } catch (Outage e) {
        failure = e;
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
    return List.copyOf(uploads.keySet());
  }

  /** Why the last archive to drop out did. */
  public Outage failure() {
    return failure;
  }

  private void each(Consumer<Archive.Upload> action) {
    for (Iterator<Archive.Upload> open = uploads.values().iterator(); open.hasNext(); ) {
      Archive.Upload upload = open.next();
      try {
        action.accept(upload);
      } catch (Outage e) {
        failure = e;
        open.remove();
        discard(upload);
      }
    }
    if (uploads.isEmpty()) {
      throw failure;
    }
  }

  private static void discard(Archive.Upload upload) {
    try {
      upload.close();
    } catch (Outage e) {
      LOG.warn("Could not discard an upload: {}", e.getMessage());
    }
  }

  @Override
  public void close() {
    uploads.values().forEach(Copies::discard);
    uploads.clear();
  }
}

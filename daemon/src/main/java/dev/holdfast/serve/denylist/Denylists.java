package dev.holdfast.serve.denylist;

import dev.holdfast.platform.cid.Multihash;
import dev.holdfast.platform.runtime.Service;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps the current {@link Denylist}. Starting fails if a file cannot be used. */
public final class Denylists implements Service {
  private final DenyFolder folder;
  private final AdminBlocks blocks;
  private Map<Multihash, String> commanded = Map.of();
  private long editions;
  private String version = "";
  private volatile @Nullable Denylist current;

  public Denylists(Path folder, AdminBlocks blocks) {
    this.folder = new DenyFolder(folder);
    this.blocks = blocks;
  }

  @Override
  public void start() {
    var _ = current();
  }

  /** Blocks only before the first load: nothing is ever judged by an empty stand-in. */
  public Denylist current() {
    Denylist loaded = current;
    return loaded != null ? loaded : load();
  }

  /** Never blocks. */
  public boolean isCurrent(long edition) {
    Denylist loaded = current;
    return loaded != null && loaded.edition() == edition;
  }

  private synchronized Denylist load() {
    if (current == null) {
      var _ = folder.refresh();
      var _ = readCommanded();
    }
    Denylist loaded = current;
    return loaded != null ? loaded : publish();
  }

  /** Apart from {@link #reloadCommanded}, so that the files count while the database is down. */
  public synchronized boolean reloadFiles() {
    if (current != null && folder.refresh()) {
      publish();
    }
    return false;
  }

  public synchronized boolean reloadCommanded() {
    if (current != null && readCommanded()) {
      publish();
    }
    return false;
  }

  private boolean readCommanded() {
    String latest = blocks.version();
    if (latest.equals(version)) {
      return false;
    }
    commanded = blocks.all();
    version = latest;
    return true;
  }

  private Denylist publish() {
    var denylist =
        new Denylist(++editions, version + folder.fingerprint(), folder.rules(), commanded);
    current = denylist;
    return denylist;
  }

  @Override
  public void close() {}
}

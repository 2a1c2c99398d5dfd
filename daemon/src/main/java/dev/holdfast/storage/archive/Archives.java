package dev.holdfast.storage.archive;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Health;
import dev.holdfast.platform.runtime.Outage;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** All configured archives. */
public final class Archives implements AutoCloseable {
  private final List<WatchedArchive> all;

  /** Makes no call. {@code spool} is a directory for parts on their way out. */
  public Archives(List<ArchiveSettings> settings, Path spool) {
    this(
        settings.stream()
            .map(one -> new WatchedArchive(open(one, spool), one.pricePerTbMonth()))
            .toList());
  }

  public Archives(List<WatchedArchive> all) {
    this.all = all;
  }

  private static Archive open(ArchiveSettings settings, Path spool) {
    return switch (settings) {
      case ArchiveSettings.Directory directory ->
          new DirectoryArchive(directory.name(), directory.path());
      case ArchiveSettings.S3 s3 -> new S3Archive(s3, spool);
    };
  }

  public List<WatchedArchive> all() {
    return all;
  }

  public List<WatchedArchive> byHealth() {
    return Health.bestFirst(all, WatchedArchive::health);
  }

  /** Starts writing one CAR to every archive but these. */
  public Copies begin(Cid root, Set<String> except) {
    return new Copies(
        all.stream().filter(archive -> !except.contains(archive.name())).toList(), root);
  }

  /**
   * Part of a CAR from the healthiest archive that has it. Its hashes are the caller's to check.
   *
   * @return empty only if every archive says that it has none
   */
  public Optional<InputStream> read(Cid root, long offset, long length) {
    return first(archive -> archive.read(root, offset, length));
  }

  public Optional<byte[]> readNote(Cid root) {
    return first(archive -> archive.readNote(root));
  }

  private <T> Optional<T> first(Function<Archive, Optional<T>> read) {
    Outage failure = null;
    for (Archive archive : byHealth()) {
      try {
        Optional<T> found = read.apply(archive);
        if (found.isPresent()) {
          return found;
        }
      } catch (Outage e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
    return Optional.empty();
  }

  @Override
  public void close() {
    all.forEach(Archive::close);
  }
}

package dev.holdfast.storage.archive;

import dev.holdfast.platform.checkup.Checklist;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.runtime.Outage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Arrays;

/** Takes an object through an archive as a CAR goes, under a name that no content has. */
public final class ArchiveCheckup {
  private static final int SIZE = 4096;
  private static final int OFFSET = 1000;
  private static final int LENGTH = 100;

  private final Archive archive;
  private final byte[] bytes = new byte[SIZE];
  private final Cid name;

  private ArchiveCheckup(Archive archive) {
    this.archive = archive;
    new SecureRandom().nextBytes(bytes);
    this.name = Cid.of(Codec.RAW, bytes);
  }

  /** {@code spool} is a directory that exists. */
  public static void bucket(Checklist list, ArchiveSettings.S3 settings, Path spool) {
    try (var archive = new S3Archive(settings, spool)) {
      boolean reached =
          list.check(
              "bucket",
              "Create the bucket, or correct endpoint, bucket, access_key and secret_key.",
              () -> {
                archive.probe();
                return settings.bucket() + " at " + settings.endpoint().getHost();
              });
      if (reached) {
        new ArchiveCheckup(archive).run(list);
      }
    }
  }

  private void run(Checklist list) {
    if (list.check("write", "Give the credentials write and read permission.", this::write)) {
      list.check(
          "ranged read",
          "Give the credentials read permission, and use a store that honours Range.",
          this::read);
    } else if (isKnownAbsent()) {
      return;
    }
    list.check(
        "delete",
        "Give the credentials list and delete permission, and turn Object Lock off. Then remove "
            + Archive.fileName(name)
            + " by hand, if it is there.",
        this::delete);
  }

  private String write() {
    try (Archive.Upload upload = archive.begin(name)) {
      upload.write(bytes, 0, SIZE);
      upload.commit();
    }
    return "stored " + SIZE + " bytes";
  }

  /** A write that failed may have been stored all the same. */
  private boolean isKnownAbsent() {
    try {
      return archive.length(name).isEmpty();
    } catch (Outage unknown) {
      return false;
    }
  }

  private String read() {
    try (InputStream part =
        archive.read(name, OFFSET, LENGTH).orElseThrow(() -> new Outage("the object is gone"))) {
      byte[] expected = Arrays.copyOfRange(bytes, OFFSET, OFFSET + LENGTH);
      if (!Arrays.equals(part.readNBytes(LENGTH + 1), expected)) {
        throw new Outage("the store sent other bytes than those asked for");
      }
      return "read " + LENGTH + " bytes from the middle";
    } catch (IOException e) {
      throw new Outage("the read broke off", e);
    }
  }

  private String delete() {
    archive.delete(name);
    if (archive.length(name).isPresent()) {
      throw new Outage("the object is still there");
    }
    return "removed the object";
  }
}

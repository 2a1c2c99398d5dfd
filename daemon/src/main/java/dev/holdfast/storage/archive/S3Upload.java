package dev.holdfast.storage.archive;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Hashes;
import dev.holdfast.platform.runtime.Outage;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.UploadPartRequest;

/**
 * Writes one object of unknown length. Each part waits in a file, so that it can be retried without
 * being held in memory, and goes with its MD5, which the store checks before it answers.
 */
final class S3Upload implements Archive.Upload {
  private static final Logger LOG = LoggerFactory.getLogger(S3Upload.class);

  private static final String CAR = "application/vnd.ipld.car";

  /** Storj's segment size. Parts grow by it every thousand, so that 10,000 of them hold 3 TiB. */
  private static final long PART_SIZE = 64L << 20;

  private final S3Archive archive;
  private final Cid root;
  private final String bucket;
  private final String key;
  private final FileChannel part;
  private final OutputStream out;
  private final MessageDigest md5 = Hashes.jdk("MD5");
  private final List<CompletedPart> parts = new ArrayList<>();
  private @Nullable String uploadId;
  private long partLength;
  private long total;

  S3Upload(S3Archive archive, Cid root, Path spool) {
    this.archive = archive;
    this.root = root;
    this.bucket = archive.bucket();
    this.key = archive.key(root);
    try {
      // On Unix the name goes at once, so that a crash leaves no file behind.
      this.part =
          FileChannel.open(
              (Files.isDirectory(spool) ? spool : Files.createDirectories(spool))
                  .resolve(UUID.randomUUID() + ".part"),
              StandardOpenOption.CREATE_NEW,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw new Outage("cannot write to " + spool, e);
    }
    this.out = new BufferedOutputStream(Channels.newOutputStream(part), 1 << 16);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      for (int done = 0; done < length; ) {
        long room = PART_SIZE * (1 + parts.size() / 1000) - partLength;
        if (room == 0) {
          sendPart();
          continue;
        }
        int count = (int) Math.min(room, length - done);
        out.write(bytes, offset + done, count);
        md5.update(bytes, offset + done, count);
        partLength += count;
        total += count;
        done += count;
      }
    } catch (IOException e) {
      throw new Outage("cannot spool a part", e);
    }
  }

  private void sendPart() throws IOException {
    if (uploadId == null) {
      archive.abortUploads(root);
      uploadId =
          archive
              .call(
                  s3 -> s3.createMultipartUpload(to -> to.bucket(bucket).key(key).contentType(CAR)))
              .uploadId();
    }
    int number = parts.size() + 1;
    RequestBody body = body();
    var request =
        UploadPartRequest.builder()
            .bucket(bucket)
            .key(key)
            .uploadId(uploadId)
            .partNumber(number)
            .contentMD5(checksum())
            .build();
    String tag = archive.call(s3 -> s3.uploadPart(request, body)).eTag();
    parts.add(CompletedPart.builder().partNumber(number).eTag(tag).build());
    part.truncate(0);
    partLength = 0;
  }

  @Override
  public void commit() {
    try {
      if (uploadId == null) {
        RequestBody body = body();
        String checksum = checksum();
        archive.call(
            s3 -> s3.putObject(put -> put.bucket(bucket).key(key).contentMD5(checksum), body));
      } else {
        sendPart();
        archive.call(
            s3 ->
                s3.completeMultipartUpload(
                    complete ->
                        complete
                            .bucket(bucket)
                            .key(key)
                            .uploadId(uploadId)
                            .multipartUpload(upload -> upload.parts(parts))));
        uploadId = null;
      }
    } catch (IOException e) {
      throw new Outage("cannot spool a part", e);
    }
    if (archive.length(root).orElse(-1) != total) {
      throw new Outage(
          "archive " + archive.name() + " does not hold what was just written for " + root);
    }
  }

  private RequestBody body() throws IOException {
    out.flush();
    return RequestBody.fromContentProvider(this::reread, partLength, CAR);
  }

  private InputStream reread() {
    try {
      return CloseShieldInputStream.wrap(Channels.newInputStream(part.position(0)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String checksum() {
    return Base64.getEncoder().encodeToString(md5.digest());
  }

  @Override
  public void close() {
    try (part) {
      if (uploadId != null) {
        archive.abort(root, uploadId);
      }
    } catch (IOException | Outage e) {
      LOG.warn("Left an upload of {} for the next attempt to abort: {}", root, e.getMessage());
    }
  }
}

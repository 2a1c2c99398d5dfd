package dev.holdfast.serve.upload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.serve.upload.Resumables.Resumable;
import io.javalin.http.Context;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import okhttp3.MultipartBody;
import okhttp3.RequestBody;
import okio.Okio;

/**
 * Resumable uploads. The offset is the length of a file, so it is right after any crash. A lock is
 * held for each piece, not for a request, so a dead connection never holds up its successor.
 */
final class Tus {
  /** An upload, and how much of it is here. It is staged if all is. */
  record Progress(Resumable upload, long offset) {}

  private final Resumables records;
  private final Spool spool;
  private final Importer importer;
  private final LoadingCache<UUID, Object> locks =
      Caffeine.newBuilder().weakValues().build(_ -> new Object());

  /** Uploads that were written to since the last sweep, and those that are being staged. */
  private final Set<UUID> moved = ConcurrentHashMap.newKeySet();

  private final Set<UUID> staging = ConcurrentHashMap.newKeySet();

  Tus(Resumables records, Spool spool, Importer importer) {
    this.records = records;
    this.spool = spool;
    this.importer = importer;
  }

  Progress create(String address, long length, String metadata) throws IOException {
    var _ = TusMetadata.parse(metadata);
    UUID id = records.create(address, length, metadata);
    try {
      spool.create(id);
    } catch (HttpError noRoom) {
      records.delete(id);
      throw noRoom;
    }
    return progress(id);
  }

  /** Clients take a full offset for success, so an upload is staged before one is reported. */
  Progress progress(UUID id) throws IOException {
    synchronized (locks.get(id)) {
      Resumable upload = find(id);
      if (upload.cid() != null) {
        return new Progress(upload, upload.length());
      }
      long offset = size(id);
      if (offset < upload.length()) {
        return new Progress(upload, offset);
      }
      finish(upload);
      return new Progress(find(id), offset);
    }
  }

  /** Whatever arrives is kept, also if the request then breaks off. */
  Progress append(UUID id, long offset, Context request) throws IOException {
    Progress before = progress(id);
    long room = before.upload().length() - offset;
    if (before.offset() != offset) {
      throw conflict();
    }
    if (request.req().getContentLengthLong() > room) {
      throw pastTheEnd();
    }
    if (room > 0 && write(before, request) > offset) {
      records.extend(id);
    }
    return progress(id);
  }

  private long write(Progress before, Context request) throws IOException {
    UUID id = before.upload().id();
    long[] end = {before.offset()};
    try (var file = FileChannel.open(spool.fileOf(id), APPEND)) {
      Spool.receive(
          request,
          piece -> {
            synchronized (locks.get(id)) {
              if (file.size() != end[0] || !Files.exists(spool.fileOf(id))) {
                throw conflict();
              }
              end[0] += piece.remaining();
              if (end[0] > before.upload().length()) {
                throw pastTheEnd();
              }
              Spool.write(file, piece);
              moved.add(id);
            }
          });
      Spool.flush(file);
    }
    return end[0];
  }

  void terminate(UUID id) throws IOException {
    synchronized (locks.get(id)) {
      discard(find(id).id());
    }
  }

  /** Keeps busy uploads from expiring, and removes the files of those that are over. */
  void sweep() {
    moved.addAll(staging);
    for (UUID id : Set.copyOf(moved)) {
      moved.remove(id);
      records.extend(id);
    }
    try {
      for (UUID id : records.over(spool.uploads())) {
        Files.deleteIfExists(spool.fileOf(id));
      }
    } catch (IOException e) {
      throw new Outage("the upload spool cannot be swept", e);
    }
  }

  /** Bytes that are refused for what they are can never succeed. Other failures can be retried. */
  private void finish(Resumable upload) throws IOException {
    staging.add(upload.id());
    try {
      records.finish(upload.id(), stage(upload, spool.fileOf(upload.id())));
      Files.deleteIfExists(spool.fileOf(upload.id()));
    } catch (HttpError refusal) {
      if (refusal.status() < 429) {
        discard(upload.id());
      }
      throw refusal;
    } finally {
      staging.remove(upload.id());
    }
  }

  private Cid stage(Resumable upload, Path file) throws IOException {
    TusMetadata metadata = TusMetadata.parse(upload.metadata());
    if (metadata.car()) {
      try (var car = FileChannel.open(file)) {
        return importer.car(upload.id(), car);
      }
    }
    MultipartBody body =
        new MultipartBody.Builder()
            .setType(MultipartBody.FORM)
            .addFormDataPart(
                "file",
                URLEncoder.encode(metadata.fileName(), UTF_8),
                RequestBody.create(file.toFile(), null))
            .build();
    var form =
        new Importer.Form(
            body.contentType(),
            out -> {
              var sink = Okio.buffer(Okio.sink(out));
              body.writeTo(sink);
              sink.flush();
            },
            upload.length(),
            metadata.options());
    return importer.form(upload.id(), form, (_, _) -> {}).getLast();
  }

  private void discard(UUID id) throws IOException {
    records.delete(id);
    Files.deleteIfExists(spool.fileOf(id));
  }

  private Resumable find(UUID id) {
    return records.find(id).orElseThrow(Tus::unknown);
  }

  /** A client starts afresh after a 404 but tries again after a 503, maybe at the right daemon. */
  private long size(UUID id) throws IOException {
    try {
      return Files.size(spool.fileOf(id));
    } catch (NoSuchFileException e) {
      throw new HttpError(
          503,
          "UPLOAD_ELSEWHERE",
          "Another of the service's daemons holds this upload. Try again, or start a new one.");
    }
  }

  static HttpError unknown() {
    return new HttpError(
        404, "UPLOAD_NOT_FOUND", "There is no such upload, or it has expired. Start a new one.");
  }

  private static HttpError conflict() {
    return new HttpError(
        409,
        "WRONG_OFFSET",
        "The upload is at another offset. Ask with HEAD, and go on from there.");
  }

  private static HttpError pastTheEnd() {
    return new HttpError(413, "TOO_LARGE", "The body goes past the Upload-Length that was given.");
  }
}

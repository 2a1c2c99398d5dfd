package dev.holdfast.serve.upload;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.holdfast.platform.http.HttpError;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The folder where uploads wait until they are whole, so that a refused one reaches no node. */
record Spool(Path directory) {
  private static final Logger LOG = LoggerFactory.getLogger(Spool.class);
  private static final String RESUMABLE = ".tus";

  /** Takes a body piece by piece. */
  interface Receiver {
    void accept(ByteBuffer piece) throws IOException;
  }

  /** A file that goes when it is closed or the daemon dies. */
  FileChannel scratch() {
    try {
      Path file = Files.createDirectories(directory).resolve(UUID.randomUUID() + ".tmp");
      return FileChannel.open(file, CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw full(e);
    }
  }

  void create(UUID upload) {
    try {
      Files.createDirectories(directory);
      Files.createFile(fileOf(upload));
    } catch (IOException e) {
      throw full(e);
    }
  }

  Path fileOf(UUID upload) {
    return directory.resolve(upload + RESUMABLE);
  }

  /** The resumable uploads that have a file here. */
  List<UUID> uploads() throws IOException {
    try (var files = Files.list(Files.createDirectories(directory))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.matches(Resumables.ID + "\\" + RESUMABLE))
          .map(name -> UUID.fromString(name.replace(RESUMABLE, "")))
          .toList();
    }
  }

  /** Hands over each piece as it arrives. An {@link IOException} is the receiver's own. */
  static void receive(Context request, Receiver receiver) throws IOException {
    InputStream body = request.req().getInputStream();
    byte[] buffer = new byte[1 << 16];
    for (int count = read(body, buffer); count >= 0; count = read(body, buffer)) {
      receiver.accept(ByteBuffer.wrap(buffer, 0, count));
    }
  }

  static void write(FileChannel file, ByteBuffer piece) {
    try {
      while (piece.hasRemaining()) {
        file.write(piece);
      }
    } catch (IOException e) {
      throw full(e);
    }
  }

  /** Some file systems say only now that they had no room. */
  static void flush(FileChannel file) {
    try {
      file.force(false);
    } catch (IOException e) {
      throw full(e);
    }
  }

  /** Java tells a full disk from a broken one only in the system's language, so both count. */
  private static HttpError full(IOException cause) {
    LOG.warn("An upload cannot be written under data_dir: {}", cause.toString());
    return UploadErrors.noRoom();
  }

  private static int read(InputStream body, byte[] buffer) {
    try {
      return body.read(buffer);
    } catch (IOException e) {
      throw new HttpError(
          400, "UPLOAD_INTERRUPTED", "The upload broke off or was too slow. Send it again.");
    }
  }
}

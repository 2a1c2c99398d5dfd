package dev.holdfast.app.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.holdfast.platform.runtime.Outage;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.LongConsumer;
import okhttp3.MediaType;
import okhttp3.RequestBody;
import okio.BufferedSink;

/**
 * A file or folder as the form that {@code ipfs add -r} would send. Names are taken as bytes, so
 * they survive a locale that cannot spell them.
 */
final class FileTree {
  private static final String FILE = "application/octet-stream";
  private static final String LINK = "application/symlink";

  /** {@code name} is the percent-encoded path within the form. */
  private record Entry(Path path, String name, String type, long size) {}

  private final String boundary = UUID.randomUUID().toString();
  private final List<Entry> entries = new ArrayList<>();
  private final boolean withHidden;
  private int skipped;

  private FileTree(boolean withHidden) {
    this.withHidden = withHidden;
  }

  /** A link that is named directly is followed. Those inside a folder stay links. */
  static FileTree read(Path root, boolean withHidden) {
    var tree = new FileTree(withHidden);
    try {
      tree.visit(root.toRealPath(), "content");
    } catch (IOException e) {
      throw unreadable(root, e);
    }
    return tree;
  }

  /** The bytes of all files. */
  long size() {
    return entries.stream().mapToLong(Entry::size).sum();
  }

  /** How many names that start with a dot were left out. */
  int skipped() {
    return skipped;
  }

  private void visit(Path path, String name) throws IOException {
    var kind = Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
    if (kind.isSymbolicLink()) {
      entries.add(new Entry(path, name, LINK, target(path).length));
    } else if (kind.isRegularFile()) {
      if (!Files.isReadable(path)) {
        throw new AccessDeniedException(path.toString());
      }
      entries.add(new Entry(path, name, FILE, kind.size()));
    } else if (kind.isDirectory()) {
      entries.add(new Entry(path, name, "application/x-directory", 0));
      for (Path child : children(path)) {
        String encoded = encoded(child).replaceAll(".*/", "");
        if (withHidden || !encoded.startsWith(".")) {
          visit(child, name + "/" + encoded);
        } else {
          skipped++;
        }
      }
    } else {
      throw new IllegalArgumentException(path + " is neither a file, a folder nor a link");
    }
  }

  private static List<Path> children(Path folder) throws IOException {
    try (var children = Files.list(folder)) {
      return children.sorted().toList();
    }
  }

  /** Kubo reads a bare plus sign as a space. */
  private static String encoded(Path path) {
    return path.toUri().getRawPath().replaceAll("/$", "").replace("+", "%2B");
  }

  private static byte[] target(Path link) throws IOException {
    Path target = Files.readSymbolicLink(link);
    String absolute = URLDecoder.decode(encoded(Path.of("/").resolve(target)), ISO_8859_1);
    String slash = target.toString().endsWith("/") ? "/" : "";
    return (absolute.substring(target.isAbsolute() ? 0 : 1) + slash).getBytes(ISO_8859_1);
  }

  /** Its length is declared, so that the service can refuse it before anything is sent. */
  RequestBody form(LongConsumer sent) {
    return new RequestBody() {
      @Override
      public MediaType contentType() {
        return MediaType.get("multipart/form-data; boundary=" + boundary);
      }

      @Override
      public long contentLength() {
        return entries.stream().mapToLong(entry -> head(entry).length() + 2).sum()
            + size()
            + end().length();
      }

      @Override
      public void writeTo(BufferedSink sink) throws IOException {
        for (Entry entry : entries) {
          sink.writeUtf8(head(entry));
          if (entry.type().equals(FILE)) {
            copy(entry, sink, sent);
          } else {
            sink.write(entry.type().equals(LINK) ? target(entry.path()) : new byte[0]);
            sent.accept(entry.size());
          }
          sink.writeUtf8("\r\n");
        }
        sink.writeUtf8(end());
      }
    };
  }

  private String head(Entry entry) {
    return "--%s\r\nContent-Disposition: form-data; name=\"file\"; filename=\"%s\"\r\nContent-Type: %s\r\n\r\n"
        .formatted(boundary, entry.name(), entry.type());
  }

  private String end() {
    return "--" + boundary + "--\r\n";
  }

  private static void copy(Entry entry, BufferedSink sink, LongConsumer sent) throws IOException {
    try (InputStream in = open(entry.path())) {
      long left = entry.size();
      do {
        byte[] piece = in.readNBytes(1 << 16);
        left -= piece.length;
        if (left < 0 || (left > 0 && piece.length == 0)) {
          throw new IllegalStateException(
              entry.path() + " changed while it was being uploaded, so nothing was paid");
        }
        sink.write(piece);
        sent.accept(piece.length);
      } while (left > 0);
    }
  }

  private static InputStream open(Path file) {
    try {
      return Files.newInputStream(file);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  private static IllegalArgumentException unreadable(Path path, IOException cause) {
    return new IllegalArgumentException(
        cause instanceof AccessDeniedException denied
            ? "you may not read " + denied.getFile()
            : "cannot read " + path + ": " + Outage.describe(cause),
        cause);
  }
}

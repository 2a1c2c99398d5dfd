package dev.holdfast.storage.archive;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.serve.upload.Upload;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.commons.io.input.BoundedInputStream;

/** CARs as files. One is written under another name, synced, and then renamed. */
final class DirectoryArchive implements Archive {
  private final String name;
  private final Path directory;

  DirectoryArchive(String name, Path directory) {
    this.name = name;
    this.directory = directory;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Upload begin(Cid root) {
    return begin(root, file(root));
  }

  private Upload begin(Cid root, Path target) {
    try {
      Files.createDirectories(target.getParent());
      discardPartial(root);
      Path partial =
          Files.createTempFile(Files.createDirectories(partials()), shortName(root) + ".", ".part");
      return new FileUpload(partial, target);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public OptionalLong length(Cid root) {
    try {
      return OptionalLong.of(Files.size(file(root)));
    } catch (NoSuchFileException e) {
      return OptionalLong.empty();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public Optional<InputStream> read(Cid root, long offset, long length) {
    try {
      InputStream in = Channels.newInputStream(FileChannel.open(file(root)).position(offset));
      return Optional.of(BoundedInputStream.builder().setInputStream(in).setMaxCount(length).get());
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void delete(Cid root) {
    try {
      discardPartial(root);
      Files.deleteIfExists(file(root));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void writeNote(Cid root, byte[] note) {
    Path target = directory.resolve(Archive.noteName(root));
    try (Upload upload = begin(root, target)) {
      upload.write(note, 0, note.length);
      upload.commit();
    }
  }

  @Override
  public Optional<byte[]> readNote(Cid root) {
    try {
      return Optional.of(Files.readAllBytes(directory.resolve(Archive.noteName(root))));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void probe() {
    try {
      if (!Files.isWritable(Files.createDirectories(directory))) {
        throw new AccessDeniedException(directory + " is not writable");
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void discardPartial(Cid root) throws IOException {
    if (Files.isDirectory(partials())) {
      try (DirectoryStream<Path> left =
          Files.newDirectoryStream(partials(), shortName(root) + ".*")) {
        for (Path partial : left) {
          Files.deleteIfExists(partial);
        }
      }
    }
  }

  private Path partials() {
    return directory.resolve(".partial");
  }

  private static String shortName(Cid root) {
    return Cid.of(Codec.RAW, root.toBytes()).toString();
  }

  private Path file(Cid root) {
    return directory.resolve(Archive.fileName(root));
  }

  private Outage failure(IOException cause) {
    return new Outage(
        "archive " + name + " failed (" + cause.getClass().getSimpleName() + ")", cause);
  }

  private final class FileUpload implements Upload {
    private final Path partial;
    private final Path target;
    private final FileChannel channel;
    private final OutputStream out;

    FileUpload(Path partial, Path target) throws IOException {
      this.partial = partial;
      this.target = target;
      this.channel = FileChannel.open(partial, StandardOpenOption.WRITE);
      this.out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      try {
        out.write(bytes, offset, length);
      } catch (IOException e) {
        throw failure(e);
      }
    }

    @Override
    public void commit() {
      try (FileChannel parent = FileChannel.open(target.getParent())) {
        out.flush();
        channel.force(true);
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        parent.force(true);
      } catch (IOException e) {
        throw failure(e);
      }
    }

    @Override
    public void close() {
      try {
        channel.close();
        Files.deleteIfExists(partial);
      } catch (IOException e) {
        throw failure(e);
      }
    }
  }
}

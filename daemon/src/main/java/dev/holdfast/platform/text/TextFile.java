package dev.holdfast.platform.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a small text file however an editor saved it: UTF-8 or UTF-16, any line ending. */
public final class TextFile {
  private static final int LARGEST = 1 << 20;

  private TextFile() {}

  /**
   * Returns the text with {@code \n} line ends and no byte-order mark.
   *
   * @throws IllegalArgumentException naming the file and why it cannot be read
   */
  public static String read(Path file) {
    byte[] bytes = bytes(file);
    Charset charset = charsetOf(bytes);
    var input = ByteBuffer.wrap(bytes);
    try {
      String text = charset.newDecoder().decode(input).toString();
      return text.replace("\ufeff", "").replace("\r\n", "\n").replace('\r', '\n');
    } catch (CharacterCodingException e) {
      long line =
          new String(bytes, 0, input.position(), charset).chars().filter(c -> c == '\n').count()
              + 1;
      throw new IllegalArgumentException(
          "%s is not valid %s on line %d; save it as UTF-8".formatted(file, charset, line), e);
    }
  }

  private static byte[] bytes(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(LARGEST + 1);
      if (bytes.length > LARGEST) {
        throw new IllegalArgumentException(file + " is larger than 1 MiB; is it the right file?");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new IllegalArgumentException(file + " does not exist", e);
    } catch (AccessDeniedException e) {
      throw new IllegalArgumentException(file + " is not readable by this user", e);
    } catch (IOException e) {
      throw new IllegalArgumentException(file + " cannot be read: " + e.getMessage(), e);
    }
  }

  /** A byte-order mark tells, and without one so does the zero half of a first ASCII character. */
  public static Charset charsetOf(byte[] bytes) {
    if (bytes.length < 2) {
      return UTF_8;
    }
    int first = bytes[0] & 0xff;
    int second = bytes[1] & 0xff;
    if ((first == 0xfe && second == 0xff) || first == 0) {
      return StandardCharsets.UTF_16BE;
    }
    return (first == 0xff && second == 0xfe) || second == 0 ? StandardCharsets.UTF_16LE : UTF_8;
  }
}

package dev.holdfast.ops.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.platform.cid.Hashes;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** Reads a backup by lines, compressed or not. */
final class BackupFile {
  private BackupFile() {}

  static BufferedReader open(Path file) throws IOException {
    var in = new BufferedInputStream(Files.newInputStream(file));
    try {
      in.mark(2);
      boolean compressed = in.read() == 0x1f && in.read() == 0x8b;
      in.reset();
      return new BufferedReader(
          new InputStreamReader(compressed ? new GZIPInputStream(in, 1 << 16) : in, UTF_8));
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /**
   * Reads the whole file and returns its schema's version. Throws unless it is as it was written.
   */
  static int check(Path file) throws IOException {
    try (BufferedReader lines = open(file)) {
      var header = new StringBuilder();
      for (int next = lines.read();
          next >= 0 && next != '\n' && header.length() < 100;
          next = lines.read()) {
        header.append((char) next);
      }
      String first = header.toString().replace("\uFEFF", "").strip();
      if (!first.matches(Pattern.quote(Backup.HEADER) + "\\d{1,6}")) {
        throw new IllegalArgumentException(
            file + " is not a backup in a format that this version reads");
      }
      MessageDigest hash = Hashes.sha256();
      String last = first;
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        hash.update((last + "\n").getBytes(UTF_8));
        last = line;
      }
      if (!last.equals(Backup.TRAILER + HexFormat.of().formatHex(hash.digest()))) {
        throw new IllegalArgumentException(file + " is cut short or has been changed");
      }
      return Integer.parseInt(first.substring(Backup.HEADER.length()));
    }
  }
}

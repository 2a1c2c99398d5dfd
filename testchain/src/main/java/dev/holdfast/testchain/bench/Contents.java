package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Samples;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.commons.codec.binary.Base32;
import org.apache.commons.codec.digest.DigestUtils;

/** Content for the benchmarks, and the checks that it came back whole. */
final class Contents {
  private static final Base32 BASE32 = new Base32();

  private Contents() {}

  /** Adds files of random bytes, each a root of its own. By CID. */
  static Map<String, byte[]> smallFiles(Kubo node, int count, int size) {
    var files = new LinkedHashMap<String, byte[]>();
    while (files.size() < count) {
      byte[] bytes = Samples.randomBytes(size);
      files.put(node.blockPut(bytes), bytes);
    }
    return files;
  }

  /** A file that is too large to hold, known by its checksum. */
  record Large(String cid, long size, long checksum) {
    static Large add(Kubo node, Path scratch, long size, String... options) {
      Path file = Samples.randomFile(scratch.resolve("large"), size);
      try (InputStream in = Files.newInputStream(file)) {
        var large =
            new Large(
                node.add(
                    file,
                    Stream.concat(Stream.of("cid-version=1"), Stream.of(options))
                        .toArray(String[]::new)),
                size,
                checksumOf(in));
        Files.delete(file);
        return large;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    /**
     * Reads it all and checks it. This client makes few system calls, and so stays out of the way.
     */
    void download(Http gateway) {
      try {
        var connection =
            (HttpURLConnection)
                URI.create(gateway.url() + "/ipfs/" + cid).toURL().openConnection(Proxy.NO_PROXY);
        try (InputStream in = connection.getInputStream()) {
          Bench.verify(checksumOf(in) == checksum, "other bytes from " + gateway.url());
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static long checksumOf(InputStream in) throws IOException {
    var checksum = new CRC32C();
    byte[] buffer = new byte[1 << 18];
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      checksum.update(buffer, 0, count);
    }
    return checksum.getValue();
  }

  static void verifyServed(Http gateway, String cid, byte[] bytes) {
    Reply reply = gateway.get("/ipfs/" + cid);
    Bench.verify(
        reply.status() == 200 && Arrays.equals(reply.body(), bytes),
        "HTTP " + reply.status() + " for " + cid + " from " + gateway.url());
  }

  /** The multihash of a block that nobody has. */
  static byte[] multihashOf(String name) {
    return ByteBuffer.allocate(34)
        .put((byte) 0x12)
        .put((byte) 32)
        .put(DigestUtils.sha256(name))
        .array();
  }

  static String cidOf(String name) {
    byte[] cid =
        ByteBuffer.allocate(36).put((byte) 1).put((byte) 0x55).put(multihashOf(name)).array();
    return "b" + BASE32.encodeToString(cid).replace("=", "").toLowerCase(Locale.ROOT);
  }
}

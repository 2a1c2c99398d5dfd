package dev.holdfast.serve.gateway;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Varint;
import dev.holdfast.platform.http.HttpError;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import okio.BufferedSource;
import okio.ByteString;

/**
 * Copies a node's answers. When Kubo fails in the middle of a CAR or a tar, it appends the error as
 * text and ends the response as if all were well, so only the framing shows the failure.
 */
final class Bodies {
  private static final int LONGEST_CID = 160;
  private static final int TAR_RECORD = 512;
  private static final int BUFFER = 1 << 16;
  private static final String OUTSIDE_ROOT =
      "relative UnixFS paths outside the root are not allowed";

  /** The one root of the CAR that Kubo sends for a path that it could not follow. */
  private static final ByteString NO_ROOT = ByteString.decodeHex("81d82a450001550000");

  private Bodies() {}

  /** Consumes nothing. */
  static boolean isCarOfNothing(BufferedSource in) throws IOException {
    return in.request(8L + NO_ROOT.size()) && in.rangeEquals(8, NO_ROOT);
  }

  /** Shows each block's CID to {@code screen} before any of its bytes pass. */
  static void copyCar(BufferedSource in, OutputStream out, Consumer<Cid> screen)
      throws IOException {
    for (boolean header = true; header || !in.exhausted(); header = false) {
      var _ = in.request(LONGEST_CID);
      var start =
          ByteBuffer.wrap(in.peek().readByteArray(Math.min(LONGEST_CID, in.getBuffer().size())));
      long length;
      Cid cid;
      try {
        length = Varint.read(start) + start.position();
        cid = header ? null : Cid.read(start);
      } catch (IllegalArgumentException e) {
        throw new IOException("the CAR breaks off", e);
      }
      if (cid != null) {
        screen.accept(cid);
      }
      while (length > 0) {
        in.require(1);
        long some = Math.min(length, in.getBuffer().size());
        in.getBuffer().writeTo(out, some);
        length -= some;
      }
    }
  }

  /** A whole tar is made of records, and the last two are empty. They are held back until then. */
  static void copyTar(BufferedSource in, OutputStream out) throws IOException {
    int tail = 4 * TAR_RECORD;
    long length = 0;
    while (in.request(BUFFER + tail)) {
      in.getBuffer().writeTo(out, BUFFER);
      length += BUFFER;
    }
    byte[] rest = in.readByteArray();
    int end = rest.length - 2 * TAR_RECORD;
    if ((length + rest.length) % TAR_RECORD == 0
        && end >= 0
        && Arrays.equals(rest, end, rest.length, new byte[2 * TAR_RECORD], 0, 2 * TAR_RECORD)) {
      out.write(rest);
      return;
    }
    String text = new String(rest, ISO_8859_1);
    if (text.contains(OUTSIDE_ROOT)) {
      throw new HttpError(
          422, "UNSAFE_TAR", "There can be no tar of this: " + OUTSIDE_ROOT + ". Use ?format=car.");
    }
    throw new IOException("the tar breaks off");
  }

  /** Points the links of a page that the node generated at our host. Names in it are escaped. */
  static void copyIndex(BufferedSource in, OutputStream out, String host) throws IOException {
    String theirs = "\"//" + Upstream.SUBDOMAIN_HOST + "/";
    while (!in.exhausted()) {
      long end = in.indexOf((byte) '\n');
      String line = end < 0 ? in.readString(ISO_8859_1) : in.readString(end + 1, ISO_8859_1);
      out.write(line.replace(theirs, "\"//" + host + "/").getBytes(ISO_8859_1));
    }
  }
}

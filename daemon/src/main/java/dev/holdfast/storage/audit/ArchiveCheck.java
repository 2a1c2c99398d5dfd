package dev.holdfast.storage.audit;

import dev.holdfast.ledger.content.AuditedRoot;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Varint;
import dev.holdfast.platform.dag.CarWriter;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.archive.Archive;
import dev.holdfast.storage.keeper.BlockIndex;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Checks a sample against one archive by ranged reads: the blocks, and the framing around them. */
final class ArchiveCheck {
  private ArchiveCheck() {}

  /** What is wrong with the copy, as a clause. Throws {@link Outage} if it cannot be told. */
  static Optional<String> damage(Archive archive, AuditedRoot audited, AuditSample sample) {
    OptionalLong length = archive.length(audited.cid());
    if (length.orElse(-1) != audited.carLength()) {
      return Optional.of(length.isEmpty() ? "is missing" : "has the wrong length");
    }
    try {
      var header = new ByteArrayOutputStream();
      var _ = new CarWriter(header, audited.cid());
      for (List<BlockIndex.Entry> run : sample.runs()) {
        Optional<Cid> bad = firstBad(archive, audited.cid(), header.toByteArray(), run);
        if (bad.isPresent()) {
          return Optional.of("is corrupt at block " + bad.get());
        }
      }
      return Optional.empty();
    } catch (IOException e) {
      throw new Outage("archive " + archive.name() + " broke off", e);
    }
  }

  private static Optional<Cid> firstBad(
      Archive archive, Cid root, byte[] header, List<BlockIndex.Entry> run) throws IOException {
    long start = run.getFirst().offset() - prefix(run.getFirst()).length;
    byte[] lead = start == header.length ? header : new byte[0];
    start -= lead.length;
    long end = run.getLast().offset() + run.getLast().length();
    try (InputStream car =
        archive
            .read(root, start, end - start)
            .orElseThrow(() -> new IOException("the CAR has just gone"))) {
      if (!Arrays.equals(exactly(car, lead.length), lead)) {
        return Optional.of(root);
      }
      for (BlockIndex.Entry block : run) {
        byte[] prefix = prefix(block);
        if (!Arrays.equals(exactly(car, prefix.length), prefix)
            || !block.cid().matches(exactly(car, block.length()))) {
          return Optional.of(block.cid());
        }
      }
      return Optional.empty();
    }
  }

  /** The length has been checked, so a short read is the connection's fault and not the copy's. */
  private static byte[] exactly(InputStream in, int count) throws IOException {
    byte[] bytes = new byte[count];
    new DataInputStream(in).readFully(bytes);
    return bytes;
  }

  private static byte[] prefix(BlockIndex.Entry block) {
    byte[] cid = block.cid().toBytes();
    byte[] length = Varint.bytes((long) cid.length + block.length());
    return ByteBuffer.allocate(length.length + cid.length).put(length).put(cid).array();
  }
}

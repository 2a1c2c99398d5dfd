package dev.holdfast.storage.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.content.AuditedRoot;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.dag.CarWriter;
import dev.holdfast.storage.archive.Archive;
import dev.holdfast.storage.archive.ArchiveSettings;
import dev.holdfast.storage.archive.Archives;
import dev.holdfast.storage.keeper.BlockIndex;
import dev.holdfast.testchain.Samples;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveCheckTest {
  @Test
  void noByteOfACarCanChangeUnnoticedByRunsThatCoverItsBlocks(@TempDir Path directory)
      throws IOException {
    List<Block> blocks =
        Stream.of(40, 0, 200, 1)
            .map(Samples::randomBytes)
            .map(bytes -> new Block(Cid.of(Codec.RAW, bytes), bytes))
            .toList();
    Cid root = blocks.getFirst().cid();
    var out = new ByteArrayOutputStream();
    var writer = new CarWriter(out, root);
    var entries = new ArrayList<BlockIndex.Entry>();
    for (Block block : blocks) {
      entries.add(new BlockIndex.Entry(block.cid(), writer.add(block), block.bytes().length));
    }
    byte[] car = out.toByteArray();
    var audited = new AuditedRoot(1, root, Instant.EPOCH, true, car.length, "", 0, Set.of("disk"));
    var sample = new AuditSample(List.of(entries.subList(0, 2), entries.subList(2, 4)), 0);
    Path file = directory.resolve(Archive.fileName(root));

    try (var archives =
        new Archives(
            List.of(new ArchiveSettings.Directory("disk", directory, Optional.empty())),
            directory)) {
      Archive archive = archives.all().getFirst();
      Files.write(file, car);
      assertThat(ArchiveCheck.damage(archive, audited, sample)).isEmpty();

      for (int at = 0; at < car.length; at++) {
        byte[] flipped = car.clone();
        flipped[at] ^= 1;
        Files.write(file, flipped);
        assertThat(ArchiveCheck.damage(archive, audited, sample)).as("byte %d", at).isPresent();
      }
    }
  }
}

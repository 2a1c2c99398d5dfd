package dev.holdfast.storage.archive;

import static dev.holdfast.testchain.Samples.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.runtime.Outage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two archives, of which one fails. */
class ArchivesTest {
  private final Cid root = Cid.of(Codec.RAW, randomBytes(32));
  private final byte[] car = randomBytes(1000);
  private final Path first;
  private final Path second;
  @AutoClose private final Archives archives;

  ArchivesTest(@TempDir Path parent) {
    first = parent.resolve("first");
    second = parent.resolve("second");
    archives =
        new Archives(
            List.of(
                new ArchiveSettings.Directory("first", first, Optional.empty()),
                new ArchiveSettings.Directory("second", second, Optional.empty())),
            parent);
  }

  @Test
  void oneThatCannotBeginDropsOutAndIsReadFromLast() throws IOException {
    Files.createFile(first);

    assertThat(write(Set.of())).containsExactly("second");
    assertThat(second.resolve(Archive.fileName(root))).hasBinaryContent(car);
    assertThat(archives.byHealth()).extracting(Archive::name).containsExactly("second", "first");
  }

  @Test
  void oneThatFailsToCommitIsNotNamedAsAHolder() throws IOException {
    try (Copies copies = archives.begin(root, Set.of())) {
      copies.write(car);
      Files.move(first, first.resolveSibling("away"));

      assertThat(copies.commit()).containsExactly("second");
      assertThat(copies.failure()).hasMessageStartingWith("archive first failed");
    }
    assertThat(second.resolve(Archive.fileName(root))).hasBinaryContent(car);
  }

  @Test
  void theWriteFailsWithTheLastThatWasToGetIt() throws IOException {
    Files.createFile(first);

    assertThatThrownBy(() -> write(Set.of("second")))
        .hasMessageStartingWith("archive first failed");
  }

  @Test
  void aReadPassesOverOneThatLacksTheCar() throws IOException {
    assertThat(write(Set.of("first"))).containsExactly("second");

    try (InputStream found = archives.read(root, 0, Archive.WHOLE).orElseThrow()) {
      assertThat(found).hasBinaryContent(car);
    }
  }

  @Test
  void aCarIsMissingOnlyIfEveryArchiveSaysSo() throws IOException {
    assertThat(archives.read(root, 0, 1)).isEmpty();

    Files.createFile(first);

    assertThatThrownBy(() -> archives.read(root, 0, 1)).isInstanceOf(Outage.class);
    assertThatThrownBy(() -> archives.readNote(root)).isInstanceOf(Outage.class);
  }

  private List<String> write(Set<String> except) throws IOException {
    try (Copies copies = archives.begin(root, except)) {
      copies.write(car);
      return copies.commit();
    }
  }
}

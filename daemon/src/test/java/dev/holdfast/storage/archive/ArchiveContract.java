package dev.holdfast.storage.archive;

import static dev.holdfast.testchain.Samples.randomBytes;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.runtime.Outage;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the keeper, the audits and the gateway rely on in every kind of archive. */
abstract class ArchiveContract {
  final Cid root = Cid.of(Codec.RAW, randomBytes(32));
  final byte[] car = randomBytes(100_000);

  abstract Archive archive();

  /** Makes every later call fail. */
  abstract void breakStore() throws IOException;

  /** The names of all that takes up room in the store, finished or not. */
  abstract List<String> stored() throws IOException;

  @Test
  void aRangeIsExactAndEndsWithTheCar() throws IOException {
    write(car);

    assertThat(archive().length(root)).hasValue(car.length);
    assertThat(read(0, Archive.WHOLE)).isEqualTo(car);
    assertThat(read(70_000, 1)).containsExactly(car[70_000]);
    assertThat(read(10, 70_000)).isEqualTo(Arrays.copyOfRange(car, 10, 70_010));
    assertThat(read(99_990, 100)).isEqualTo(Arrays.copyOfRange(car, 99_990, 100_000));
    assertThat(read(10, 0)).isEmpty();
    assertThat(read(100_000, 10)).isEmpty();
  }

  @Test
  void whatIsMissingIsAnEmptyAnswer() {
    assertThat(archive().length(root)).isEmpty();
    assertThat(archive().read(root, 0, 10)).isEmpty();
    assertThat(archive().readNote(root)).isEmpty();
  }

  @Test
  void aStoreThatFailsIsNeverTakenToBeEmptyOrToHaveObeyed() throws IOException {
    write(car);
    breakStore();

    assertThatThrownBy(archive()::probe).isInstanceOf(Outage.class);
    assertThatThrownBy(() -> archive().length(root)).isInstanceOf(Outage.class);
    assertThatThrownBy(() -> archive().read(root, 0, 10)).isInstanceOf(Outage.class);
    assertThatThrownBy(() -> archive().readNote(root)).isInstanceOf(Outage.class);
    assertThatThrownBy(() -> archive().writeNote(root, car)).isInstanceOf(Outage.class);
    assertThatThrownBy(() -> archive().delete(root)).isInstanceOf(Outage.class);
    assertThatThrownBy(() -> write(car)).isInstanceOf(Outage.class);
  }

  @Test
  void anAbandonedWriteLeavesNothing() throws IOException {
    try (Archive.Upload upload = archive().begin(root)) {
      upload.write(car, 0, car.length);
      assertThat(archive().length(root)).isEmpty();
    }

    assertThat(stored()).isEmpty();
  }

  @Test
  void aCarIsReplacedOnlyByAWriteThatIsCommitted() throws IOException {
    byte[] other = randomBytes(70_000);
    write(car);

    try (Archive.Upload upload = archive().begin(root)) {
      upload.write(other, 0, other.length);
    }
    assertThat(read(0, Archive.WHOLE)).isEqualTo(car);

    write(other);
    assertThat(read(0, Archive.WHOLE)).isEqualTo(other);
  }

  @Test
  void aNoteOutlivesItsCarAndDoesNotNameIt() throws IOException {
    write(car);
    archive().writeNote(root, "first".getBytes(UTF_8));
    archive().writeNote(root, "second".getBytes(UTF_8));

    archive().delete(root);
    archive().delete(root);

    assertThat(archive().length(root)).isEmpty();
    assertThat(archive().readNote(root).orElseThrow()).asString(UTF_8).isEqualTo("second");
    assertThat(stored()).singleElement().asString().doesNotContain(root.toString());
  }

  /** A bucket has been sent the first part of this by the time that the write returns. */
  static byte[] moreThanOnePart() {
    return randomBytes((64 << 20) + 1000);
  }

  @Test
  void aCarOfSeveralPartsIsWholeAndClearsWhatACrashLeft() throws IOException {
    byte[] large = moreThanOnePart();
    try (Archive.Upload crashed = archive().begin(root)) {
      crashed.write(large, 0, large.length);
      assertThat(stored()).hasSize(1);

      write(large);

      assertThat(stored()).containsExactly(Archive.fileName(root));
    }
    assertThat(Arrays.mismatch(read(0, Archive.WHOLE), large)).isEqualTo(-1);
    archive().delete(root);
  }

  @Test
  void deletingClearsWhatACrashLeft() throws IOException {
    byte[] large = moreThanOnePart();
    try (Archive.Upload crashed = archive().begin(root)) {
      crashed.write(large, 0, large.length);

      archive().delete(root);

      assertThat(stored()).isEmpty();
    }
  }

  void write(byte[] bytes) {
    try (Archive.Upload upload = archive().begin(root)) {
      upload.write(bytes, 0, 7);
      upload.write(bytes, 7, bytes.length - 7);
      upload.commit();
    }
  }

  byte[] read(long offset, long length) throws IOException {
    try (InputStream part = archive().read(root, offset, length).orElseThrow()) {
      return part.readAllBytes();
    }
  }
}

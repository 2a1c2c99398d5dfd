package dev.holdfast.storage.archive;

import static dev.holdfast.testchain.FaultProxy.any;
import static dev.holdfast.testchain.Samples.randomBytes;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.testchain.Fault;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.S3Server;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("stack")
class S3ArchiveTest extends ArchiveContract {
  private final S3Server server = Stack.sharedParts().s3();
  private final String prefix = UUID.randomUUID() + "/";
  @AutoClose private final FaultProxy proxy = FaultProxy.before(server.url());
  @AutoClose private final Archive archive;

  S3ArchiveTest(@TempDir Path spool) {
    archive = new S3Archive(Buckets.at(proxy.url(), prefix), spool);
  }

  @Override
  Archive archive() {
    return archive;
  }

  @Override
  void breakStore() {
    proxy.when(any()).refuse(403, "");
  }

  @Override
  List<String> stored() {
    return Stream.concat(server.list().stream(), server.multipartUploads().stream())
        .filter(key -> key.startsWith(prefix))
        .map(key -> key.substring(prefix.length()))
        .toList();
  }

  @Test
  void aDownloadThatIsCutIsNotAShorterCar() {
    write(car);
    proxy.when(any()).cutReplyAfter(50_000);

    assertThatThrownBy(() -> read(0, Archive.WHOLE)).isInstanceOf(IOException.class);
  }

  @Test
  void aDownloadThatIsCutIsNotAShorterNote() {
    archive.writeNote(root, randomBytes(100));
    proxy.when(any()).cutReplyAfter(50);

    assertThatThrownBy(() -> archive.readNote(root)).isInstanceOf(Outage.class);
  }

  @Test
  void aWriteThatIsAcknowledgedAndNotKeptFails() {
    proxy.when(call -> call.method().equals("PUT")).refuse(200, "");

    assertThatThrownBy(() -> write(car))
        .hasMessageContaining("does not hold what was just written");
  }

  @Test
  void aWriteThatIsAlteredOnItsWayIsNotKept() {
    Fault altered =
        proxy.when(call -> call.method().equals("PUT")).rewriteRequest(_ -> "altered CAR");

    assertThatThrownBy(() -> write("correct CAR".getBytes(UTF_8))).isInstanceOf(Outage.class);
    assertThat(altered.hits()).isPositive();
    assertThat(stored()).isEmpty();
  }

  @Test
  void aWriteThatMeetsOneErrorIsSentAgainWhole() throws IOException {
    Fault error = proxy.when(call -> call.method().equals("PUT")).times(1).refuse(500, "");

    write(car);

    assertThat(error.hits()).isOne();
    assertThat(read(0, Archive.WHOLE)).isEqualTo(car);
  }

  @Test
  void theUploadedPartsOfAnAbandonedWriteAreAborted() {
    byte[] large = moreThanOnePart();
    try (Archive.Upload upload = archive.begin(root)) {
      upload.write(large, 0, large.length);
      assertThat(stored()).hasSize(1);
    }

    assertThat(stored()).isEmpty();
  }
}

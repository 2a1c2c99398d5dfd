package dev.holdfast.storage.audit;

import static dev.holdfast.testchain.FaultProxy.any;
import static dev.holdfast.testchain.FaultProxy.path;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.content.Tasks;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.storage.archive.Archive;
import dev.holdfast.storage.keeper.BlockIndex;
import dev.holdfast.storage.keeper.Storehouse;
import dev.holdfast.testchain.S3Server;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Each test begins with one root that the keeper has really pinned. */
@Tag("stack")
class AuditorTest {
  @AutoClose private static final Storehouse house = new Storehouse();
  private final MeterRegistry meters = new SimpleMeterRegistry();
  private final Cid root = house.pinned();
  private final String key = Archive.fileName(root);
  private final S3Server s3 = house.stack.s3();

  @AfterEach
  void reset() {
    house.reset();
  }

  @Test
  void aFlippedByteIsFoundAndTheCopyIsWrittenAgain() {
    byte[] whole = s3.read(key);
    byte[] flipped = whole.clone();
    flipped[flipped.length - 1] ^= 1;
    s3.write(key, flipped);

    assertFound("The copy in archive bucket is corrupt at block " + lastBlock() + ".");

    house.settle();
    assertThat(s3.read(key)).isEqualTo(whole);
    assertThat(audit()).isEqualTo("passed");
  }

  @Test
  void aTruncatedCarAndAMissingOneAreBothFound() throws IOException {
    s3.write(key, Arrays.copyOf(s3.read(key), 2000));
    Files.delete(house.file(root));

    assertFound(
        "The copy in archive bucket has the wrong length.", "The copy in archive disk is missing.");
  }

  @Test
  void aBlockThatANodeHasLostUnderItsPinIsFoundAndPutBack() {
    var node = house.stack.cluster().kubos().getLast();
    String block = lastBlock().toString();
    node.loseBlock(block);

    assertFound("Block " + block + " is missing on one replica.");

    house.settle();
    assertThat(audit()).isEqualTo("passed");
    assertThat(node.cat(root.toString())).hasSize(4000);
  }

  @Test
  void silenceIsUnknownAndNeverDamage() {
    List<Runnable> silences =
        List.of(
            () -> house.bucket.when(any()).refuse(403, ""),
            () -> house.bucket.when(call -> call.method().equals("GET")).cutReplyAfter(2000),
            () -> house.cluster.when(any()).cut(),
            () -> house.node.when(any()).cut(),
            () -> house.node.when(path("/api/v0/block/get")).cutReplyAfter(10));

    for (Runnable silence : silences) {
      silence.run();
      assertThat(audit()).isEqualTo("incomplete");
      house.heal();
    }

    assertNothingFound();
    assertThat(house.select(Boolean.class, "SELECT audit_passed_at IS NULL FROM root"))
        .containsExactly(true);
    assertThat(audit()).isEqualTo("passed");
  }

  @Test
  void aFindingIsDroppedIfTheKeeperHasTakenTheRootInHand() {
    s3.delete(key);
    Storehouse.during(
        house.bucket, any(), () -> new Tasks(house.books.jdbi()).seize(house.id(root)));

    assertThat(audit()).isEqualTo("damaged");

    assertNothingFound();
  }

  @Test
  void aFindingIsDroppedIfTheRootHasBeenReleasedAndPinnedAnew() {
    s3.delete(key);
    Storehouse.during(
        house.bucket,
        any(),
        () -> house.books.execute("UPDATE content SET pinned_at = pinned_at + interval '1 s'"));

    assertThat(audit()).isEqualTo("damaged");

    assertNothingFound();
  }

  @Test
  void theListOfPinsRaisesSuspicionAndOnlyARecountRecordsALoss() {
    var reconciler = new PinReconciler(house.books.jdbi(), house.stores(), meters);
    house.cluster.when(call -> call.target().equals("/pins")).answer(_ -> "");

    reconciler.run();
    assertNothingFound();

    house.stack.cluster().unpin(root.toString());
    house.await(
        "the pin to go",
        () -> !house.stack.cluster().status(root.toString()).containsValue("pinned"));
    reconciler.run();
    assertThat(findings()).containsExactly("Only 0 replicas were found.");
    assertThat(house.state(root)).isEqualTo("fetching");
  }

  private void assertFound(String... findings) {
    assertThat(audit()).isEqualTo("damaged");
    assertThat(findings()).containsExactly(findings);
    assertThat(house.state(root)).isEqualTo("fetching");
  }

  private void assertNothingFound() {
    assertThat(findings()).isEmpty();
    assertThat(house.state(root)).isEqualTo("pinned");
  }

  private List<String> findings() {
    return house.history(root).stream()
        .filter(entry -> entry.startsWith("damaged: "))
        .map(entry -> entry.substring("damaged: ".length()))
        .toList();
  }

  /** Returns the result that the audit counted. */
  private @Nullable String audit() {
    meters.clear();
    var settings = new AuditSettings(Duration.ofHours(1), 64 << 20, 1);
    new Auditor(house.books.jdbi(), house.stores(), settings, meters, Clock.systemUTC()).run();
    return meters.get("holdfast.audits").counter().getId().getTag("result");
  }

  private Cid lastBlock() {
    return new BlockIndex(house.books.jdbi())
        .at(house.id(root), Long.MAX_VALUE)
        .orElseThrow()
        .cid();
  }
}

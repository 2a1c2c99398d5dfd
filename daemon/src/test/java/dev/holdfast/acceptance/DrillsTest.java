package dev.holdfast.acceptance;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static dev.holdfast.testchain.Term.forSeconds;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.testchain.Api;
import dev.holdfast.testchain.Await;
import dev.holdfast.testchain.Cli;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Part;
import dev.holdfast.testchain.S3Server;
import dev.holdfast.testchain.Samples;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.binary.Base32;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Disasters, on a stack of their own because they spare nothing in it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("stack")
class DrillsTest {
  private final Stack stack = Stack.temporary();
  private Daemon daemon;
  private FaultProxy bucket;

  @BeforeAll
  void start() {
    Stack.restSharedDaemon();
    stack.startParts();
    bucket = FaultProxy.before(stack.s3().url());
    daemon = stack.daemon().jvmOptions("-Xmx256m", "-XX:TieredStopAtLevel=4");
    daemon
        .config()
        .set("audit.interval", "2s")
        .set("gateway.cache_size", "off")
        .set("policy.grace_period", "1s")
        .set("archives.storj.endpoint", bucket.url());
  }

  @BeforeEach
  void mend() {
    bucket.heal();
    stack.start();
  }

  @AfterAll
  void stop() {
    stack.close();
    bucket.close();
  }

  @Test
  void losingEveryIpfsNodeLosesNothing() {
    Map<String, byte[]> paid = Map.ofEntries(pinned(10), pinned(3 << 20));
    stack.outsider().wipe();

    stack.cluster().wipe();

    paid.forEach(
        (cid, bytes) -> {
          awaitEntry(cid, "repaired", 1);
          assertThat(daemon.awaitPinned(cid).replicas()).isEqualTo(2);
          assertThat(stack.cluster().isPinnedEverywhere(cid)).isTrue();
          assertThat(stack.gateway().get("/ipfs/" + cid).body()).isEqualTo(bytes);
        });
    assertThat(stack.api().get("/metrics").text())
        .containsPattern("holdfast_repairs_total [1-9]")
        .contains("holdfast_audit_damage_total{copy=\"replica\"}");
  }

  @Test
  void aCorruptOrMissingBlockOnOneNodeIsReplaced() throws IOException {
    byte[] block = randomBytes(50_000);
    String leaf = stack.outsider().add(block, "cid-version=1");
    String parent = stack.outsider().addDirectory(Map.of("leaf", block), "cid-version=1");
    stack.evm().payBatch(List.of(leaf, parent), forDays(1).amountFor(1));
    daemon.awaitPinned(leaf);
    daemon.awaitPinned(parent);
    stack.outsider().wipe();
    Kubo node = stack.cluster().kubos().getLast();
    Path file = blockFile(node, leaf);

    for (boolean corrupt : List.of(true, false)) {
      if (corrupt) {
        Files.write(file, randomBytes(block.length));
      } else {
        Files.delete(file);
      }
      daemon.await(
          "the block to come back", () -> readIfThere(file), bytes -> Arrays.equals(bytes, block));
      for (String cid : List.of(leaf, parent)) {
        daemon.await("the pin to come back", node::pins, pins -> pins.contains(cid));
        daemon.awaitPinned(cid);
      }
    }
  }

  @Test
  void anArchiveThatIsEmptiedOrAlteredAnywhereIsRewritten() {
    String cid = pinned(2 << 20).getKey();
    String key = cid + ".car";
    byte[] car = stack.s3().read(key);

    stack.s3().delete(key);
    int repairs = 1;
    awaitEntry(cid, "repaired", repairs);
    assertThat(stack.s3().read(key)).isEqualTo(car);

    for (int at : List.of(3, car[0] + 5, car.length - 1)) {
      byte[] altered = car.clone();
      altered[at] ^= 1;
      stack.s3().write(key, altered);
      awaitEntry(cid, "repaired", ++repairs);
      assertThat(stack.s3().read(key)).isEqualTo(car);
    }
    awaitEntry(cid, "audited", 1);
  }

  @Test
  void aLostDatabaseIsRebuiltWithTheSamePeriods() {
    String both = pinned(100_000).getKey();
    stack.solana().pay(both, 1_000);
    String member = pinned(10).getKey();
    String descriptor =
        stack.outsider().add(("[\"ipfs://" + member + "\"]").getBytes(UTF_8), "cid-version=1");
    String liveDescriptor =
        stack.outsider().add(("{\"a\":\"ipfs://" + both + "\"}").getBytes(UTF_8), "cid-version=1");
    String goneOnEvm = stack.outsider().add(randomBytes(100_000), "cid-version=1");
    String goneOnSolana = stack.outsider().add(randomBytes(5 << 20), "cid-version=1");
    stack.evm().payAndParse(descriptor, forSeconds(3).amountFor(2 * 65_536));
    stack.evm().payAndParse(liveDescriptor, forDays(1).amountFor(200_000));
    stack.evm().pay(goneOnEvm, forSeconds(3));
    stack.solana().pay(goneOnSolana, 2);
    List<String> gone = List.of(descriptor, goneOnEvm, goneOnSolana);
    gone.forEach(cid -> awaitEntry(cid, "released", 1));
    stack.outsider().wipe();
    Map<String, String> periods =
        daemon.await(
            "earlier repairs to end",
            this::periods,
            all -> all.values().stream().noneMatch(period -> period.startsWith("fetching")));
    List<String> objects = stack.s3().list();
    long treasury = stack.solana().treasury().balance();

    daemon.stop();
    String rebuilt = stack.postgres().newDatabase();
    daemon.config().database(rebuilt);
    daemon.writeConfig();
    long deletions = bucket.count(call -> call.method().equals("DELETE"));
    JsonNode report = Cli.of(daemon).run("recover", "--json").orFail().json();
    assertThat(bucket.count(call -> call.method().equals("DELETE"))).isEqualTo(deletions);
    daemon.start();

    assertThat(report.path("notFound").asInt()).isZero();
    daemon.await("the same periods and states", this::periods, periods::equals);
    assertThat(stack.api().content(goneOnSolana).payments())
        .extracting(Api.Payment::status)
        .containsExactly("accepted");
    assertThat(stack.solana().treasury().balance()).isEqualTo(treasury);
    assertThat(stack.s3().list()).containsExactlyInAnyOrderElementsOf(objects);
    assertThat(stack.gateway().get("/ipfs/" + member).status()).isEqualTo(200);
    List<String> announced =
        Jdbi.create(rebuilt)
            .withHandle(db -> db.select("SELECT cid FROM event").mapTo(String.class).list());
    assertThat(announced)
        .doesNotContain(both, member, liveDescriptor)
        .doesNotContainAnyElementsOf(gone);
  }

  @Test
  void aGibibyteOutlastsOutagesOfTheClusterTheBucketAndTheDatabase(@TempDir Path directory) {
    String cid =
        stack
            .outsider()
            .add(
                Samples.randomFile(directory.resolve("large"), 1L << 30),
                "cid-version=1",
                "chunker=size-1048576");
    Predicate<FaultProxy.Call> part = call -> call.target().contains("partNumber=");
    stack.evm().pay(cid, forSeconds(3600).amountFor(1L << 30));

    Kubo fetching =
        daemon
            .await(
                "the fetch to begin",
                () -> stack.cluster().kubos().stream().filter(node -> node.hasBlock(cid)).findAny(),
                Optional::isPresent)
            .orElseThrow();
    stack.cluster().kill();
    assertThat(stack.api().content(cid).state()).as("on %s", fetching).isEqualTo("fetching");
    stack.cluster().start();
    for (Part victim : List.of(stack.s3(), stack.postgres())) {
      long parts = bucket.count(part);
      Await.until(
          "parts to go up",
          Duration.ofMinutes(3),
          () -> bucket.count(part),
          count -> count >= parts + 5,
          () -> "");
      assertThat(stack.api().content(cid).archived()).isFalse();
      victim.kill();
      daemon.await(
          "the daemon to notice",
          () -> stack.api().get("/v1/ready").status(),
          status -> status == 503);
      victim.start();
    }

    daemon.await(
        "the database to answer",
        () -> stack.api().get("/v1/content/" + cid).status(),
        status -> status == 200);
    assertThat(daemon.awaitState(cid, "pinned", Duration.ofMinutes(4)).size())
        .isEqualTo(stack.outsider().size(cid));
    assertThat(stack.s3().multipartUploads()).isEmpty();
    assertThat(
            stack
                .s3()
                .client()
                .headObject(head -> head.bucket(S3Server.BUCKET).key(cid + ".car"))
                .contentLength())
        .isGreaterThan(1L << 30);
    assertThat(daemon.log()).content().doesNotContain("OutOfMemoryError");
  }

  private Map.Entry<String, byte[]> pinned(int size) {
    byte[] bytes = randomBytes(size);
    String cid = stack.outsider().add(bytes, "cid-version=1");
    stack.evm().pay(cid, forDays(1));
    daemon.awaitPinned(cid);
    return Map.entry(cid, bytes);
  }

  private Map<String, String> periods() {
    return stack.api().list("limit=1000").results().stream()
        .collect(
            Collectors.toMap(
                Api.Content::cid, content -> content.state() + " " + content.paidUntil()));
  }

  private void awaitEntry(String cid, String kind, int times) {
    daemon.await(
        cid + " to be " + kind,
        () -> stack.api().get("/v1/content/" + cid + "/history").json(),
        history -> Collections.frequency(history.findValuesAsString("kind"), kind) >= times);
  }

  private static Path blockFile(Kubo node, String cid) throws IOException {
    String name =
        new Base32().encodeToString(Cid.parse(cid).multihash()).replace("=", "") + ".data";
    try (Stream<Path> files = Files.walk(node.repository().resolve("blocks"))) {
      return files.filter(file -> file.endsWith(name)).findAny().orElseThrow();
    }
  }

  private static byte[] readIfThere(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException gone) {
      return new byte[0];
    }
  }
}

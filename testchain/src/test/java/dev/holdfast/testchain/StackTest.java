package dev.holdfast.testchain;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("stack")
class StackTest {
  private static final Duration PATIENCE = Duration.ofSeconds(45);

  private final Stack stack = Stack.sharedParts();

  @Test
  void aWipedClusterIsEmptyAndFetchesFromTheOutsiderAgain() {
    byte[] content = randomBytes(300_000);
    String cid = stack.outsider().add(content);
    pinOnTheCluster(cid);

    stack.cluster().wipe();

    assertThat(stack.cluster().pins()).isEmpty();
    assertThat(stack.cluster().kubos()).noneMatch(kubo -> kubo.hasBlock(cid));
    pinOnTheCluster(cid);
    assertThat(stack.cluster().kubos().getLast().cat(cid)).isEqualTo(content);
  }

  @Test
  void aTreeHasOneCidWhetherAddedFromDiskOrFromMemory(@TempDir Path root) throws Exception {
    var files = Map.of("a/b c+.txt", randomBytes(9), "a.txt", randomBytes(9), "z", randomBytes(9));
    Files.createDirectory(root.resolve("a"));
    for (var file : files.entrySet()) {
      Files.write(root.resolve(file.getKey()), file.getValue());
    }

    String cid = stack.outsider().addDirectory(files);

    assertThat(stack.outsider().add(root)).isEqualTo(cid);
    assertThat(stack.outsider().cat(cid + "/a/b c+.txt")).isEqualTo(files.get("a/b c+.txt"));
    assertThat(stack.outsider().add(root.resolve("z")))
        .isEqualTo(stack.outsider().add(files.get("z")));
    assertThat(stack.outsider().toV0(stack.outsider().toV1(cid))).isEqualTo(cid);
  }

  @Test
  void garbageCollectionTakesOnlyWhatIsNotPinned() {
    Kubo kubo = stack.outsider();
    String leaf = kubo.blockPut(randomBytes(100));
    String root = kubo.dagPut("{\"leaf\": {\"/\": \"" + leaf + "\"}}", "pin=true");
    String loose = kubo.blockPut(randomBytes(100));

    kubo.gc();

    assertThat(kubo.pins()).contains(root);
    assertThat(kubo.hasBlock(leaf)).isTrue();
    assertThat(kubo.hasBlock(loose)).isFalse();
  }

  @Test
  void aTermBuysExactlyThatLong() {
    String cid = stack.outsider().add(randomBytes(100_000), "cid-version=1");

    var payment = stack.evm().newPayer().pay(cid, forDays(30));

    assertThat(payment.byteSeconds().longValueExact() / 100_000).isEqualTo(30 * 86_400);
  }

  @Test
  void everyFormOfPaymentReachesTheRegistry() {
    Evm evm = stack.newEvm();

    assertThat(evm.pay(new byte[] {0, (byte) 0xff}, BigInteger.TEN).id()).isEqualTo(1);
    assertThat(evm.payAndParse("descriptor", BigInteger.TEN).id()).isEqualTo(2);
    assertThat(evm.payInCoin("coin", BigInteger.TEN).id()).isEqualTo(3);
    assertThat(evm.payBatch(Collections.nCopies(101, "batch"), BigInteger.TEN)).hasSize(101);
  }

  @Test
  void blockTimeFollowsTheClockThroughABurst() {
    for (int i = 0; i < 100; i++) {
      var payment = stack.evm().pay("burst", BigInteger.ONE);

      assertThat(payment.time()).isBeforeOrEqualTo(Instant.now());
    }
    long last = stack.anvil().head();
    await().atMost(PATIENCE).until(() -> stack.anvil().finalized() >= last);
  }

  @Test
  void aForkOfAManualChainCarriesOtherPayments() {
    Evm evm = stack.newChain(Anvil.Mining.MANUAL, 777);
    String before = evm.anvil().snapshot();
    var lost = evm.pay("lost", BigInteger.ONE);

    evm.anvil().revertTo(before);
    var kept = evm.pay("kept", BigInteger.ONE);

    assertThat(kept.id()).isEqualTo(lost.id());
    assertThat(evm.anvil().head()).isEqualTo(lost.block());
    evm.anvil().reorg(1);
    assertThat(evm.anvil().head()).isEqualTo(lost.block());
    assertThat(evm.anvil().call("eth_getTransactionReceipt", kept.transaction()).isNull()).isTrue();
  }

  @Test
  void theBucketSurvivesAKill() {
    byte[] content = randomBytes(1000);
    stack.s3().write("kept", content);
    stack.s3().client().createMultipartUpload(r -> r.bucket(S3Server.BUCKET).key("unfinished"));

    stack.s3().kill();
    stack.s3().start();

    assertThat(stack.s3().read("kept")).isEqualTo(content);
    assertThat(stack.s3().multipartUploads()).containsExactly("unfinished");
    stack.s3().delete("kept");
    assertThat(stack.s3().list()).doesNotContain("kept");
  }

  @Test
  void aDaemonsConfigCanBeEditedByKey() {
    var config = stack.newDaemon().config();

    config.set("policy.grace_period", "1h").remove("archives").singleKubo(stack.outsider());

    assertThat(config.toYaml())
        .contains("  grace_period: 1h\n", "- rpc: " + stack.outsider().rpcUrl())
        .doesNotContain("archives:", "cluster:");
  }

  private void pinOnTheCluster(String cid) {
    stack.cluster().pin(cid);
    await().atMost(PATIENCE).until(() -> stack.cluster().isPinnedEverywhere(cid));
  }
}

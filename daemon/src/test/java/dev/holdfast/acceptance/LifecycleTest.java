package dev.holdfast.acceptance;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Api;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The main job: pay, and the content is pinned, archived, served, extended and in the end removed.
 */
@Tag("stack")
class LifecycleTest {
  private final Stack stack = Stack.shared();

  @Test
  void aPaidDirectoryIsPinnedArchivedAndServedWithoutItsSource() {
    Map<String, byte[]> files =
        Map.of("a.bin", randomBytes(3 << 20), "sub/b.bin", randomBytes(10), "empty", new byte[0]);
    String v0 = stack.outsider().addDirectory(files);
    String cid = stack.outsider().toV1(v0);
    long size = stack.outsider().size(v0);
    Evm.Payment payment = stack.evm().pay(v0, forDays(30));

    Api.Content content = stack.awaitPinned(v0);
    assertThat(content.cid()).isEqualTo(cid);
    assertThat(content.size()).isEqualTo(size);
    assertThat(content.paidUntil()).isEqualTo(payment.time().plus(Duration.ofDays(30)));
    assertThat(content.replicas()).isEqualTo(2);
    assertThat(stack.cluster().isPinnedEverywhere(cid)).isTrue();

    try (Kubo stranger = stack.newKubo()) {
      stack.outsider().stop();
      files.forEach(
          (name, bytes) ->
              assertThat(stack.gateway().get("/ipfs/" + v0 + "/" + name).orFail().body())
                  .isEqualTo(bytes));
      assertThat(stack.gateway().head("/ipfs/" + cid + "/a.bin").header("X-Holdfast-Paid-Until"))
          .isEqualTo(content.paidUntil().toString());

      stranger.importCar(stack.s3().read(cid + ".car"));
      assertThat(stranger.cat(cid + "/a.bin")).isEqualTo(files.get("a.bin"));
    } finally {
      stack.outsider().start();
    }
  }

  @Test
  void anotherWalletExtendsItUnderTheOtherVersion() throws Exception {
    String v0 = stack.outsider().add(randomBytes(1000));
    String v1 = stack.outsider().toV1(v0);
    Evm.Payment first = stack.evm().pay(v0, forDays(30));
    stack.awaitPinned(v0);

    Evm.Payment second =
        stack.evm().newPayer().pay(" ipfs://" + v1 + "/ ", forDays(10).amountFor(1000));

    Api.Content content =
        stack
            .daemon()
            .awaitContent(
                v0,
                it ->
                    it.payments().stream().filter(paid -> paid.status().equals("accepted")).count()
                        == 2);
    assertThat(content.paidUntil()).isEqualTo(first.time().plus(Duration.ofDays(40)));
    assertThat(content.payments())
        .extracting(paid -> paid.payer().toLowerCase(Locale.ROOT))
        .containsExactly(
            first.payer().toLowerCase(Locale.ROOT), second.payer().toLowerCase(Locale.ROOT));
    assertThat(stack.evm().registry().content(v1).send().component2())
        .isEqualTo(content.paidUntil().getEpochSecond());
    assertThat(stack.api().list("payer=" + second.payer() + "&state=pinned&chain=anvil").results())
        .extracting(Api.Content::cid)
        .containsExactly(v1);
  }

  @Test
  void aTinyPaymentRunsOutAndOnlyItsOwnContentGoes() {
    byte[] shared = randomBytes(300_000);
    String kept = stack.outsider().addDirectory(Map.of("shared", shared));
    String cid =
        stack
            .outsider()
            .toV1(stack.outsider().addDirectory(Map.of("shared", shared, "own", randomBytes(10))));
    stack.evm().pay(kept, forDays(1));
    stack.awaitPinned(kept);
    Instant paidUntil =
        stack
            .daemon()
            .payBrieflyUntil(stack.evm(), cid, it -> it.state().equals("pinned"))
            .paidUntil();

    Reply refusal =
        stack
            .daemon()
            .await(
                "the gateway to refuse",
                () -> {
                  Instant asked = Instant.now();
                  Reply reply = stack.gateway().get("/ipfs/" + cid + "/own");
                  assertThat(
                          reply.status() == 200
                              ? asked.isBefore(paidUntil)
                              : !Instant.now().isBefore(paidUntil))
                      .as("%s at %s", reply, asked)
                      .isTrue();
                  return reply;
                },
                reply -> reply.status() != 200);
    assertThat(refusal.status()).isEqualTo(402);
    assertThat(refusal.text()).contains("renew");
    assertThat(stack.api().content(cid).state()).isEqualTo("expired");

    stack
        .daemon()
        .await("the archive to go", stack.s3()::list, keys -> !keys.contains(cid + ".car"));
    assertThat(Instant.now()).isAfter(paidUntil.plusSeconds(5));
    assertThat(stack.cluster().pins()).doesNotContain(cid);
    for (Kubo node : stack.cluster().kubos()) {
      stack.daemon().await("the node's pin to go", node::pins, pins -> !pins.contains(cid));
      node.gc();
      assertThat(node.hasBlock(cid)).isFalse();
      assertThat(node.cat(kept + "/shared")).isEqualTo(shared);
    }
    assertThat(stack.gateway().get("/ipfs/" + cid).status()).isEqualTo(402);

    stack.evm().pay(cid, forDays(1));
    stack.awaitPinned(cid);
    assertThat(stack.s3().list()).contains(cid + ".car");
  }

  @Test
  void unpaidContentIsNotServedEvenFromAClusterNodesOwnBlocks() {
    Kubo node = stack.cluster().kubos().getFirst();
    String cid = node.add(randomBytes(100));

    assertThat(node.gateway().get("/ipfs/" + cid).status()).isEqualTo(200);
    assertThat(stack.gateway().get("/ipfs/" + cid).status()).isEqualTo(404);
    assertThat(stack.api().find(cid)).isEmpty();
  }
}

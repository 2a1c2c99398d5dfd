package dev.holdfast.storage.ipfs;

import static dev.holdfast.testchain.FaultProxy.any;
import static dev.holdfast.testchain.FaultProxy.path;
import static dev.holdfast.testchain.Samples.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Kubo says 200 before it knows how a call will end. */
@Tag("stack")
class KuboTest {
  private final Stack stack = Stack.sharedParts();
  private final dev.holdfast.testchain.Kubo real = stack.cluster().kubos().getFirst();
  @AutoClose private final FaultProxy proxy = FaultProxy.before(real.rpcUrl());
  private final Kubo node = new Kubo(Ipfs.node(real, proxy));

  @Test
  void anErrorThatComesInATrailerFailsTheStreamAndIsNotBlamedOnTheContent() throws IOException {
    Cid root = unpinnedFile(1 << 20);
    node.blocks().remove(lastBlock(root));

    try (InputStream car = node.blocks().export(root)) {
      assertThat(car.readNBytes(1000)).hasSize(1000);
      assertThatThrownBy(car::readAllBytes)
          .isInstanceOfSatisfying(
              Refusal.class, refusal -> assertThat(refusal.isAboutContent()).isFalse());
    }
  }

  @Test
  void aFileThatEndsInAnErrorIsNotReadAsAShorterOne() {
    Cid root = unpinnedFile(1 << 20);
    node.blocks().remove(lastBlock(root));

    assertThatThrownBy(() -> node.blocks().localStart(root, 1 << 20, 100))
        .isInstanceOf(Refusal.class);
  }

  @Test
  void aFileIsReadFromItsBlocksAsKuboReadsIt() {
    String leaf = "{\"Hash\": {\"/\": \"" + real.add(randomBytes(3)) + "\"}}";
    // A file of six bytes in two parts, whose root has the data "abc" as well.
    String data = "{\"/\": {\"bytes\": \"CAISA2FiYxgGIAMgAw\"}}";
    String root =
        real.dagPut(
            "{\"Data\": %s, \"Links\": [%s, %2$s]}".formatted(data, leaf), "store-codec=dag-pb");

    assertThat(node.blocks().localStart(Cid.parse(root), 100, 100)).isEqualTo(real.cat(root));
  }

  @Test
  void aCutStreamIsNeverAShortSuccess() throws IOException {
    Cid root = unpinnedFile(1 << 20);
    Cid block = lastBlock(root);
    proxy.when(any()).cutReplyAfter(1000);

    try (InputStream car = node.blocks().export(root)) {
      assertThatThrownBy(car::readAllBytes).isInstanceOf(Outage.class);
    }
    assertThatThrownBy(() -> node.blocks().condition(block)).isInstanceOf(Outage.class);
    assertThatThrownBy(() -> node.blocks().read(root, 1 << 20, Duration.ofMinutes(1)))
        .isInstanceOf(Outage.class);
  }

  @Test
  void aListOfPinsThatIsCutAtTheEndOfALineIsNotAShorterList() {
    real.add(randomBytes(10));
    real.add(randomBytes(10));
    String list = real.call("pin/ls", "type=recursive", "names=true", "stream=true").text();
    proxy.when(any()).cutReplyAfter(list.indexOf('\n') + 1);

    assertThatThrownBy(() -> node.survey(_ -> {})).isInstanceOf(Outage.class);
  }

  @Test
  void aFetchThatEndsWithoutAPinIsAnOutage() {
    proxy.when(path("/api/v0/pin/add")).answer(_ -> "{\"Progress\": 5}\n");

    assertThatThrownBy(() -> node.fetch(unpinnedFile(10), _ -> true))
        .hasMessageEndingWith("ended a fetch without pinning");
  }

  @Test
  void aNodeThatCannotSayIsNotTakenToLackAPinOrABlock() {
    Cid root = unpinnedFile(10);
    proxy.when(any()).refuse(500, "{\"Message\": \"datastore closed\"}");

    assertThatThrownBy(() -> node.isPinned(root)).isInstanceOf(Refusal.class);
    assertThatThrownBy(() -> node.blocks().condition(root)).isInstanceOf(Refusal.class);
  }

  @Test
  void aBlockIsIntactCorruptOrMissing() {
    Cid block = unpinnedFile(10);
    proxy.when(path("/api/v0/block/get")).times(1).rewriteReplyBytes((_, _) -> new byte[10]);

    assertThat(node.blocks().condition(block)).isEqualTo(NodeBlocks.Condition.CORRUPT);
    assertThat(node.blocks().condition(block)).isEqualTo(NodeBlocks.Condition.INTACT);
    node.blocks().remove(block);
    assertThat(node.blocks().condition(block)).isEqualTo(NodeBlocks.Condition.MISSING);
  }

  @Test
  void aPinnedBlockThatTheNodeKeepsIsNotReportedAsRemoved() {
    Cid block = Cid.parse(real.add(randomBytes(10), "cid-version=1"));

    assertThatThrownBy(() -> node.blocks().remove(block)).isInstanceOf(Refusal.class);
  }

  @Test
  void ourPinIsRemovedAndTheOperatorsOwnIsNeitherRenamedNorRemoved() {
    Cid ours = unpinnedFile(10);
    Cid theirs = unpinnedFile(10);
    real.pin(theirs.toString());

    for (Cid root : List.of(ours, theirs)) {
      assertThat(node.fetch(root, _ -> true)).isTrue();
      node.unpin(root);
      node.unpin(root);
    }

    assertThat(real.pins()).contains(theirs.toString()).doesNotContain(ours.toString());
  }

  private Cid unpinnedFile(int size) {
    return Cid.parse(
        real.add(randomBytes(size), "cid-version=1", "pin=false", "chunker=size-262144"));
  }

  private Cid lastBlock(Cid root) {
    String links = real.call("refs", "arg=" + root, "encoding=text").text();
    return Cid.parse(links.lines().toList().getLast());
  }
}

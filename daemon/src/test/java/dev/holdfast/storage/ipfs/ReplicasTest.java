package dev.holdfast.storage.ipfs;

import static dev.holdfast.testchain.FaultProxy.path;
import static dev.holdfast.testchain.Samples.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.testchain.Await;
import dev.holdfast.testchain.Cluster;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Stack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Replicas on a cluster that its operator also uses. */
@Tag("stack")
class ReplicasTest {
  private final Cluster cluster = Stack.sharedParts().cluster();
  @AutoClose private final FaultProxy proxy = FaultProxy.before(cluster.url());
  private final IpfsSettings settings =
      Ipfs.settings(cluster.kubos().stream().map(Ipfs::node).toList(), proxy);
  private final Replicas replicas = new Replicas(settings, new Nodes(settings));

  @Test
  void ourPinIsRemovedAndTheOperatorsOwnIsNeitherRenamedNorRemoved() {
    Cid ours = file();
    Cid theirs = file();
    cluster.pin(theirs.toString());
    awaitCopies(theirs);

    replicas.pin(ours, Set.of());
    replicas.pin(theirs, Set.of());
    awaitCopies(ours);
    var listed = new ArrayList<Replicas.Listed>();
    replicas.survey(listed::add);
    replicas.unpin(theirs);
    replicas.unpin(ours);

    assertThat(listed)
        .filteredOn(Replicas.Listed::ours)
        .extracting(Replicas.Listed::root)
        .contains(ours)
        .doesNotContain(theirs);
    assertThat(cluster.pins()).contains(theirs.toString()).doesNotContain(ours.toString());
    assertThat(cluster.kubos()).allMatch(kubo -> kubo.pins().contains(theirs.toString()));
  }

  @Test
  void aPinThatIsAskedForAndHeldByNobodyHasNoReplicas() {
    Cid root = Cid.of(Codec.RAW, randomBytes(10));
    replicas.pin(root, Set.of());
    Await.until(
        "the cluster to take the pin",
        Duration.ofMinutes(1),
        cluster::pins,
        pins -> pins.contains(root.toString()),
        () -> "");

    int copies = replicas.count(root).total();
    replicas.unpin(root);

    assertThat(copies).isZero();
  }

  @Test
  void aNotFoundThatIsNotTheClustersOwnIsNoProofThatThereIsNoPin() {
    Cid root = file();
    proxy.when(path("/allocations")).refuse(404, "no such route");

    assertThatThrownBy(() -> replicas.pin(root, Set.of())).isInstanceOf(Outage.class);
    assertThatThrownBy(() -> replicas.unpin(root)).isInstanceOf(Outage.class);
    assertThat(proxy.calls()).allMatch(call -> call.method().equals("GET"));
  }

  private Cid file() {
    return Cid.parse(cluster.kubos().getFirst().add(randomBytes(10), "cid-version=1", "pin=false"));
  }

  private void awaitCopies(Cid root) {
    Await.until(
        "two replicas",
        Duration.ofMinutes(1),
        () -> replicas.count(root),
        count -> count.own() == 2,
        () -> "");
  }
}

package dev.holdfast.storage.keeper;

import static dev.holdfast.testchain.FaultProxy.any;
import static dev.holdfast.testchain.FaultProxy.path;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.ipfs.Ipfs;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.testchain.Fault;
import dev.holdfast.testchain.FaultProxy;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Nothing is called pinned that is not, and nothing is removed that may be paid for. */
@Tag("stack")
class KeeperTest {
  private static final Set<String> EVERYWHERE = Set.of("cluster", "bucket", "disk");
  @AutoClose private static final Storehouse house = new Storehouse();

  @AfterEach
  void reset() {
    house.reset();
  }

  @Test
  void aRootIsNotPinnedWhileAnArchiveThatItNeedsRefusesIt() {
    Cid root = house.hosted();
    Fault refusal = house.bucket.when(any()).refuse(403, "");
    house.pay(root);
    house.books.review();

    house.work();

    assertThat(refusal.hits()).isPositive();
    assertThat(house.state(root)).isEqualTo("fetching");
    house.heal();
    house.settle();
    assertThat(house.state(root)).isEqualTo("pinned");
    assertThat(house.copies(root)).isEqualTo(EVERYWHERE);
  }

  @Test
  void aRootIsNotPinnedWhileOneOfItsReplicasIsStillOnItsWay() {
    Cid root = house.hosted();
    Predicate<FaultProxy.Call> count =
        path("/pins/" + root).and(call -> call.method().equals("GET"));
    String half =
        "{\"peer_map\": {\"a\": {\"status\": \"pinned\"}, \"b\": {\"status\": \"pinning\"}}}";
    house.cluster.when(count).times(3).answer(_ -> half);
    Fault silence = house.cluster.when(count).cut();
    house.pay(root);
    house.books.review();

    house.work();

    assertThat(house.state(root)).isEqualTo("fetching");
    assertThat(silence.hits()).isPositive();
  }

  @Test
  void aFetchThatHasStalledIsOpenedAgain() {
    Cid root = house.hosted();
    house
        .node
        .when(path("/api/v0/pin/add"))
        .times(1)
        .answer(_ -> "{\"Progress\": 1}\n".repeat(10_000));
    house.pay(root);

    house.settle();

    assertThat(house.state(root)).isEqualTo("pinned");
    assertThat(house.node.count(path("/api/v0/pin/add"))).isEqualTo(2);
  }

  @Test
  void aRootWhoseGraceIsOverLeavesEveryStoreAndTheIndex() {
    Cid root = house.pinned();
    house.expire();

    house.settle();

    house.await("the cluster to let go", () -> house.copies(root).isEmpty());
    assertThat(new BlockIndex(house.books.jdbi()).after(house.id(root), 0, 1)).isEmpty();
    assertThat(house.history(root).getLast()).startsWith("released");
  }

  @Test
  void releaseGivesWayToAPaymentThatTheBookkeeperHasNotSeen() {
    Cid root = house.pinned();
    house.expire();
    house.pay(root);

    house.work();

    assertThat(house.copies(root)).isEqualTo(EVERYWHERE);
    assertThat(house.state(root)).isEqualTo("pinned");
  }

  @Test
  void aPaymentThatComesAsTheReplicasGoSavesTheArchivesAndTheRootIsRestored() {
    Cid root = house.pinned();
    house.expire();
    Storehouse.during(house.cluster, call -> call.method().equals("DELETE"), () -> house.pay(root));

    house.work();

    assertThat(house.copies(root)).contains("bucket", "disk");
    assertThat(house.state(root)).isEqualTo("fetching");
    house.settle();
    assertThat(house.state(root)).isEqualTo("pinned");
    assertThat(house.copies(root)).isEqualTo(EVERYWHERE);
  }

  @Test
  void aDescriptorThatRunsOutOfTimeIsReadAgainUnlessItsOwnShapeIsTheCause() {
    Cid endless = Ipfs.endlessFile(house.stack.outsider());
    Cid member = house.hosted();
    byte[] json = "[\"ipfs://%s\"]".formatted(member).getBytes(UTF_8);
    Cid honest = Cid.parse(house.stack.outsider().add(json));
    house.pay(endless);
    house.pay(honest);
    house.settle();
    Kubo node = house.stores().nodes().all().getFirst();
    house
        .node
        .when(path("/api/v0/cat"))
        .refuse(500, "{\"Message\": \"context deadline exceeded\"}");

    assertThat(Members.read(node, endless).error()).contains("more than 65536 blocks");
    assertThatThrownBy(() -> Members.read(node, honest)).isInstanceOf(Outage.class);
  }

  @Test
  void releaseOfAMemberGivesWayToAPaymentForItsDescriptor() {
    Cid member = house.hosted();
    byte[] json = "{\"image\": \"ipfs://%s\"}".formatted(member).getBytes(UTF_8);
    Cid descriptor = Cid.parse(house.stack.outsider().add(json, "cid-version=1"));
    house.pay(descriptor, true);
    house.settle();
    house.expire();
    house.pay(descriptor, true);

    house.work();

    assertThat(house.copies(member)).isEqualTo(EVERYWHERE);
    assertThat(house.state(member)).isEqualTo("pinned");
  }

  @Test
  void releaseWaitsUntilTheChainsAreReadToTheEndOfTheGrace() {
    Cid root = house.pinned();
    house.expire();
    Instant end = house.books.clock.instant().plus(Storehouse.GRACE);

    house.chainsReadTo = end.minusSeconds(1);
    house.work();
    assertThat(house.copies(root)).isEqualTo(EVERYWHERE);

    house.chainsReadTo = end;
    house.work();
    assertThat(house.copies(root)).doesNotContain("bucket", "disk");
  }

  @Test
  void maintenanceHoldsBackAReleaseButNotANewPayment() {
    Cid old = house.pinned();
    house.expire();
    house.maintenance(Duration.ofHours(1));
    Cid fresh = house.hosted();
    house.pay(fresh);
    house.books.review();

    house.await(
        "the new root to be pinned",
        () -> {
          house.work();
          return house.state(fresh).equals("pinned");
        });
    assertThat(house.copies(old)).isEqualTo(EVERYWHERE);

    house.maintenance(Duration.ZERO);
    house.settle();
    assertThat(house.copies(old)).doesNotContain("bucket", "disk");
  }

  @Test
  void maintenanceThatBeginsAsTheReplicasGoSavesTheArchives() {
    Cid root = house.pinned();
    house.expire();
    Storehouse.during(
        house.cluster,
        call -> call.method().equals("DELETE"),
        () -> house.maintenance(Duration.ofHours(1)));

    house.work();

    assertThat(house.stack.cluster().pins()).doesNotContain(root.toString());
    assertThat(house.copies(root)).contains("bucket", "disk");
  }
}

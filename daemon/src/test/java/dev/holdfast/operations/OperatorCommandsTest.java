package dev.holdfast.operations;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static dev.holdfast.testchain.Term.forSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.db.Rows;
import dev.holdfast.testchain.Cluster;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Deployment;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Fault;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** One daemon on a cluster of three peers, of which two must hold each root. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("stack")
class OperatorCommandsTest {
  private final Stack stack = Stack.sharedParts();
  private final Evm evm = stack.newEvm();
  private final Cluster cluster = stack.newCluster(3);
  private final String database = stack.postgres().newDatabase();
  private final Daemon daemon = stack.newDaemon();
  private final Operator operator = new Operator(daemon);
  private final Path archive = daemon.directory().resolve("archive");
  private final FaultProxy clusterApi = FaultProxy.before(cluster.url());

  @BeforeAll
  void startBeforeTheClusterIsUp() {
    daemon
        .config()
        .database(database)
        .remove("chains")
        .evmChain("anvil", evm)
        .remove("archives")
        .set("archives.local.directory", archive.toString())
        .cluster(cluster)
        .set("ipfs.cluster.url", clusterApi.url())
        .set("ipfs.cluster.min_replicas", 2)
        .set("keeper.capacity", "10MiB")
        .set("keeper.disk_reserve", "1MiB")
        .set("policy.grace_period", "1s")
        .set("metrics.interval", "1s")
        .set("audit.interval", "1s");
    Fault down = clusterApi.when(FaultProxy.any()).cut();
    daemon.startWithoutWaiting();
    cluster.start();
    daemon.await("the cluster to be asked", down::hits, hits -> hits > 0);
    assertThat(daemon.await("an answer", () -> daemon.api().get("/v1/ready").text(), _ -> true))
        .contains("NOT_READY", "ipfs");
    clusterApi.heal();
    daemon.awaitReady();
  }

  @AfterAll
  void stop() {
    daemon.kill();
    cluster.kill();
    clusterApi.close();
  }

  @Test
  @Order(1)
  void aDrainedPeerLosesItsPinsAndGetsNoNewOnesUntilItIsUncordoned() {
    String before = pinned(1000);
    awaitHolders(before, "peer-1", "peer-2", "peer-3");

    assertThat(operator.admin("drain", "peer-3", "--dry-run").get("moved").asInt()).isOne();
    assertThat(operator.admin("queue").get("cordoned")).isEmpty();
    assertThat(cluster.isPinnedEverywhere(before)).isTrue();

    assertThat(operator.admin("drain", "peer-3").get("moved").asInt()).isOne();
    awaitHolders(before, "peer-1", "peer-2");
    String during = pinned(1000);
    awaitHolders(during, "peer-1", "peer-2");
    assertThatThrownBy(() -> operator.admin("drain", "peer-2"))
        .hasMessageContaining("leave 1 of the 2 peers");
    assertThatThrownBy(() -> operator.admin("drain", "peer-9"))
        .hasMessageContaining("peer-1 (12D3");

    assertThat(operator.admin("uncordon", "peer-3").get("moved").asInt()).isEqualTo(2);
    awaitHolders(before, "peer-1", "peer-2", "peer-3");
    awaitHolders(during, "peer-1", "peer-2", "peer-3");
    assertThat(operator.log("drain")).hasSize(2).last().asString().endsWith("1 moved, 0 left");
  }

  @Test
  @Order(2)
  void aPinLeavesAPeerOnlyOnceItsSuccessorHasIt() {
    String cid = pinned(1000);
    awaitHolders(cid, "peer-1", "peer-2", "peer-3");
    daemon.config().set("ipfs.cluster.max_replicas", 2);
    operator.admin("drain", "peer-3");
    awaitHolders(cid, "peer-1", "peer-2");
    assertThat(operator.admin("uncordon", "peer-3").get("moved").asInt()).isZero();

    String successor = cluster.peers().getLast().api().get("/id").json().get("id").asString();
    clusterApi
        .when(call -> call.method().equals("GET") && call.target().equals("/pins/" + cid))
        .rewriteReply((_, reply) -> reply.replace(successor, "unknown"));
    assertThatThrownBy(() -> operator.admin("drain", "peer-2", "--timeout", "1s"))
        .hasMessageContaining("is not complete");
    awaitHolders(cid, "peer-1", "peer-2", "peer-3");
    clusterApi.heal();

    operator.admin("drain", "peer-2");
    awaitHolders(cid, "peer-1", "peer-3");
    daemon.config().remove("ipfs.cluster.max_replicas");
    operator.admin("uncordon", "peer-2");
  }

  @Test
  void maintenanceHoldsBackRepairAndDeletionButNotPaymentsAndEndsByItself() throws IOException {
    String damaged = pinned(1000);
    // A repair for which a payment is waiting would not be held back.
    daemon.awaitContent(damaged, it -> it.payments().getFirst().status().equals("accepted"));
    String until =
        operator
            .admin("maintenance", "on", "--ttl", "1h", "--reason", "new disks")
            .get("maintenanceUntil")
            .asString();
    assertThat(status().get("maintenanceUntil").asString()).isEqualTo(until);
    daemon.await("the gauge", () -> metric("holdfast_maintenance"), value -> value == 1);

    Files.delete(car(damaged));
    String lapsed = stack.outsider().add(randomBytes(1000), "cid-version=1");
    evm.pay(lapsed, forSeconds(2));
    awaitTask(damaged, "repair paused");
    awaitTask(lapsed, "release paused");
    assertThat(car(damaged)).doesNotExist();
    assertThat(car(lapsed)).exists();
    assertThat(cluster.pins()).contains(lapsed);
    assertThatThrownBy(() -> operator.admin("drain", "peer-3")).hasMessageContaining("maintenance");

    operator.admin("maintenance", "on", "--ttl", "1s");
    daemon.await("the repair", () -> car(damaged), Files::exists);
    daemon.await("the deletion", () -> car(lapsed), Files::notExists);
    assertThat(status().has("maintenanceUntil")).isFalse();

    operator.admin("maintenance", "on", "--ttl", "7d");
    operator.admin("maintenance", "off");
    daemon.await("the gauge", () -> metric("holdfast_maintenance"), value -> value == 0);
    assertThat(operator.log("maintenance")).hasSize(4).first().asString().endsWith("new disks");
    assertThatThrownBy(() -> operator.admin("maintenance", "on", "--ttl", "8d"))
        .hasMessageContaining("1s to 7d");
  }

  @Test
  void theQueueSaysWhyWorkIsStuckAndRetryBringsItForward() {
    String cid = stack.outsider().add(randomBytes(1000), "cid-version=1");
    clusterApi.when(FaultProxy.path("/allocations/" + cid)).refuse(500, "the datastore is closed");
    evm.pay(cid, forDays(1));
    daemon.await(
        "a failure",
        () -> operator.admin("queue").toString(),
        queue -> queue.contains("the datastore is closed"));

    Jdbi jdbi = Rows.mappingRecords(Jdbi.create(database));
    daemon.await(
        "the next try to be put off",
        () ->
            jdbi.withHandle(
                db ->
                    db.execute(
                        "UPDATE keeper_task SET due_at = now() + interval '1 day' FROM content WHERE id = content_id AND cid = ? AND lease IS NULL",
                        cid)),
        rows -> rows == 1);
    clusterApi.heal();
    assertThat(operator.admin("retry", "ipfs://" + cid).get("retried").asInt()).isOne();

    daemon.awaitPinned(cid);
    assertThat(operator.log("retry")).containsExactly(cid + ": 1 roots");
  }

  @Test
  void theOwnerChangesAPriceWithdrawsEarningsAndReplacesTheOperator(@TempDir Path folder)
      throws IOException {
    String owner =
        "--key-file=" + Files.writeString(folder.resolve("owner"), evm.owner().privateKey());
    String token = evm.deployment().token();
    String cid = pinned(1000);
    daemon.awaitContent(cid, it -> it.payments().getFirst().status().equals("accepted"));

    operator.admin("price", "0.002", "--token=native", "--minimum=0.5", owner);
    operator.admin("price", "7", "--dry-run", owner);
    var coin = evm.wallet().send(evm.registry().tokenTerms(Deployment.COIN));
    assertThat(List.of(coin.component1().toString(), coin.component2().toString()))
        .containsExactly("2000000000000000", "500000000000000000");
    assertThat(evm.wallet().send(evm.registry().tokenTerms(token)).component1())
        .isEqualTo(Deployment.TOKEN_PRICE);
    assertThat(operator.log("price"))
        .hasSize(2)
        .first()
        .asString()
        .contains("0.002 ETH per GiB-day (was 0.001 ETH)");

    daemon.await(
        "an empty escrow",
        () -> evm.wallet().send(evm.registry().escrowed(token)),
        BigInteger.ZERO::equals);
    BigInteger earned = evm.wallet().send(evm.registry().earnings(token));
    String bank = "0x" + HexFormat.of().formatHex(randomBytes(20));
    assertThatThrownBy(() -> operator.admin("withdraw", "--to", bank, "--amount=5", owner))
        .hasMessageContaining("can be withdrawn");
    assertThatThrownBy(
            () -> operator.admin("withdraw", "--to", bank, "--key-file", evm.operatorKeyFile()))
        .hasMessageContaining("the registry's owner is");
    String hash = operator.admin("withdraw", "--to", bank, owner).get("transaction").asString();
    assertThat(evm.wallet().send(evm.token().balanceOf(bank))).isPositive().isEqualTo(earned);
    assertThat(operator.log("withdraw")).hasSize(2).last().asString().endsWith(hash);

    operator.admin("set-operator", bank, owner);
    assertThat(evm.wallet().send(evm.registry().operator())).isEqualToIgnoringCase(bank);
    operator.admin("set-operator", evm.operator().address(), owner);
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void payersHearOfAShortageBeforeTheyPayAndCanStillExtend(@TempDir Path folder)
      throws IOException {
    String key =
        "--key-file=" + Files.writeString(folder.resolve("key"), evm.wallet().privateKey());
    String api = "--api=" + daemon.api().url();
    assertThat(warning("bytes=11MiB")).isEqualTo("CAPACITY_FULL");

    String kept = pinned(9_500_000);
    daemon.await("the content to count", () -> warning("bytes=2MiB"), "CAPACITY_FULL"::equals);
    assertThat(status().at("/capacity/level").asString()).isEqualTo("low");
    assertThat(metric("holdfast_capacity_used_ratio")).isBetween(0.9, 1.0);
    assertThat(warning("bytes=1000")).isEqualTo("CAPACITY_LOW");
    assertThat(warning("cid=" + kept)).isEmpty();
    assertThat(warning("bytes=9500000&cid=" + kept)).isEmpty();
    assertThat(Operator.print("quote", "--size=1000", "--days=1", api)).contains("nearly full");

    String large = stack.outsider().add(randomBytes(2 << 20));
    BigInteger balance = evm.tokenBalance();
    assertThatThrownBy(() -> Operator.print("pin", large, "--days=1", api, key))
        .hasMessageContaining("no room");
    assertThat(evm.tokenBalance()).isEqualTo(balance);
  }

  private String pinned(int size) {
    String cid = stack.outsider().add(randomBytes(size), "cid-version=1");
    evm.pay(cid, forDays(1));
    daemon.awaitPinned(cid);
    return cid;
  }

  /** By what the Kubo nodes themselves have pinned. */
  private void awaitHolders(String cid, String... peers) {
    daemon.await(
        cid + " to be on " + List.of(peers),
        () ->
            IntStream.range(0, 3)
                .filter(i -> cluster.kubos().get(i).pins().contains(cid))
                .mapToObj(i -> "peer-" + (i + 1))
                .toList(),
        List.of(peers)::equals);
  }

  private void awaitTask(String cid, String wanted) {
    daemon.await(
        cid + " to be queued as " + wanted,
        () ->
            operator
                .admin("queue")
                .get("tasks")
                .valueStream()
                .map(
                    task ->
                        Stream.of("cid", "work", "state")
                            .map(field -> task.get(field).asString())
                            .collect(Collectors.joining(" ")))
                .toList(),
        tasks -> tasks.contains(cid + " " + wanted));
  }

  private Path car(String cid) {
    return archive.resolve(cid + ".car");
  }

  private JsonNode status() {
    return daemon.api().get("/v1/status").orFail().json();
  }

  private String warning(String query) {
    return daemon
        .api()
        .get("/v1/quote?days=1&" + query)
        .orFail()
        .json()
        .at("/warning/reason")
        .asString("");
  }

  private double metric(String name) {
    return daemon
        .api()
        .get("/metrics")
        .orFail()
        .text()
        .lines()
        .filter(line -> line.startsWith(name + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
        .findFirst()
        .orElseThrow();
  }
}

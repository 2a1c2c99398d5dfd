package dev.holdfast.acceptance;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static dev.holdfast.testchain.Term.forSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.balance.Customer;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Fault;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Part;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Several archives, a remote pinning service (another Holdfast) and fallback gateways. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("stack")
class StorageProvidersTest {
  private final Stack stack = Stack.shared();
  private final Evm evm = stack.newEvm();
  private final Kubo node = stack.newKubo();
  private final Daemon daemon = stack.newDaemon();
  private final Kubo island = new Kubo("island", Directories.scratch("island"));
  private final Customer customer = new Customer().deposit(Customer.PLENTY);
  private FaultProxy bucket;
  private FaultProxy liar;
  private FaultProxy nodeRpc;
  private Path disk;

  @BeforeAll
  void start(@TempDir Path directory) {
    disk = directory;
    island.start();
    bucket = FaultProxy.before(stack.s3().url());
    nodeRpc = FaultProxy.before(node.rpcUrl());
    liar = FaultProxy.before(island.gateway().url());
    liar.when(FaultProxy.any()).rewriteReplyBytes((_, car) -> flipLastByte(car));
    String token = customer.funded().token();
    daemon
        .config()
        .database(stack.postgres().newDatabase())
        .remove("chains")
        .evmChain("anvil", evm)
        .singleKubo(node)
        .set("ipfs.nodes", List.of(Map.of("rpc", nodeRpc.url(), "gateway", node.gateway().url())))
        .set("archives.storj.endpoint", bucket.url())
        .set("archives.storj.prefix", "providers")
        .set("archives.disk.directory", disk.toString())
        .set(
            "ipfs.pinning_services.partner",
            Map.of("url", stack.api().url() + "/psa", "token", token, "price_per_tb_month", "20"))
        .set("ipfs.fallback_gateways", List.of(liar.url(), island.gateway().url()))
        .set("policy.fetch_deadline", "15s")
        .set("policy.grace_period", "1s")
        .set("audit.interval", "1s");
    daemon.start();
  }

  @AfterEach
  void heal() {
    bucket.heal();
    nodeRpc.heal();
  }

  @AfterAll
  void stop() {
    Stream.of(daemon, node, island).forEach(Part::close);
    Stream.of(bucket, liar, nodeRpc).forEach(FaultProxy::close);
    customer.deleteAll();
  }

  @Test
  void oneArchiveIsEnoughAndTheOtherCatchesUp() throws IOException {
    bucket.when(FaultProxy.any()).refuse(403, "");
    String cid = pin(stack.outsider(), randomBytes(100_000));
    daemon.await(
        "the bucket to show as failing",
        () -> provider("storj"),
        it -> !it.path("ok").asBoolean() && it.path("errors").asInt() > 0);
    assertThat(daemon.api().get("/v1/ready").status()).isEqualTo(200);

    bucket.heal();

    daemon.await("the second copy", stack.s3()::list, keys -> keys.contains(key(cid)));
    assertThat(stack.s3().read(key(cid))).isEqualTo(Files.readAllBytes(disk.resolve(cid + ".car")));
    JsonNode storj =
        daemon.await(
            "its usage", () -> provider("storj"), it -> it.path("bytes").asLong() > 100_000);
    assertThat(new BigDecimal(storj.path("monthlyCost").asString()))
        .isGreaterThanOrEqualTo(new BigDecimal("0.0000007"));
    assertThat(storj.path("latencyMs").asDouble()).isPositive();
  }

  @Test
  void aFallbackGatewayDeliversWhatTheNetworkDoesNotAndALiarIsPassedOver() throws IOException {
    byte[] bytes = randomBytes(600_000);
    String cid = pin(island, bytes);

    assertThat(daemon.gateway().get("/ipfs/" + cid).body()).isEqualTo(bytes);
    assertThat(provider("fallback-1").path("errors").asInt()).isPositive();

    daemon.await("the second copy", stack.s3()::list, keys -> keys.contains(key(cid)));

    // With the node and the quicker archive both lost, only the bucket still has it.
    island.wipe();
    node.kill();
    Files.write(
        disk.resolve(cid + ".car"), flipLastByte(Files.readAllBytes(disk.resolve(cid + ".car"))));
    node.wipe();
    daemon.await("the restored copy", node::pins, pins -> pins.contains(cid));
    assertThat(node.cat(cid)).isEqualTo(bytes);
  }

  @Test
  void aRemoteServiceIsOneMoreReplicaUntilTheContentIsReleased() {
    String cid = stack.outsider().add(randomBytes(100), "cid-version=1");
    customer.pin(Map.of("cid", cid, "name", "the operator's own"));

    daemon.payBrieflyUntil(evm, cid, content -> content.replicas() == 2);
    assertThat(remotePins(cid)).contains("holdfast");

    daemon.awaitHistory(cid, "released");
    assertThat(remotePins(cid)).containsExactly("the operator's own");
    assertThat(node.pins()).doesNotContain(cid);
    assertThat(disk.resolve(cid + ".car")).doesNotExist();
    assertThat(stack.s3().list()).doesNotContain(key(cid));
  }

  @Test
  void aPaymentThatRacesWithDeletionWinsAndAPinOfTheOperatorsStays() {
    byte[] bytes = randomBytes(100);
    String cid = island.add(bytes, "cid-version=1");
    String operators = node.add(randomBytes(100), "cid-version=1");
    Predicate<FaultProxy.Call> unpinning =
        call -> call.target().contains("pin/rm") && call.target().contains(cid);
    var paid = new CompletableFuture<Boolean>();
    nodeRpc
        .when(unpinning)
        .rewriteReply((_, reply) -> paid.orTimeout(50, TimeUnit.SECONDS).join() ? reply : "");
    evm.payBatch(List.of(cid, operators), forSeconds(5).amountFor(100));
    daemon.await("the removal to begin", () -> nodeRpc.count(unpinning), count -> count > 0);

    Evm.Payment renewal = evm.pay(cid, forDays(1).amountFor(100));
    daemon.awaitContent(cid, content -> content.payments().size() == 2);
    paid.complete(true);

    assertThat(daemon.awaitPinned(cid).paidUntil())
        .isEqualTo(renewal.time().plus(Duration.ofDays(1)));
    assertThat(bucket.count(call -> call.method().equals("DELETE") && call.target().contains(cid)))
        .isZero();
    assertThat(daemon.gateway().get("/ipfs/" + cid).body()).isEqualTo(bytes);
    daemon.awaitHistory(operators, "released");
    assertThat(node.pins()).contains(operators);
  }

  @Test
  void aListingThatFailsOrComesBackEmptyChangesNothing() {
    String cid = pin(stack.outsider(), randomBytes(100));
    Predicate<FaultProxy.Call> listing =
        call -> call.target().contains("pin/ls") && !call.target().contains("arg=");

    Fault cut = nodeRpc.when(listing).times(2).cutReplyAfter(10);
    daemon.await("failed listings", cut::hits, hits -> hits >= 2);
    Fault empty = nodeRpc.when(listing).answer(_ -> "");
    daemon.await("empty listings", empty::hits, hits -> hits >= 2);

    assertThat(daemon.api().content(cid).state()).isEqualTo("pinned");
    assertThat(daemon.api().get("/v1/content/" + cid + "/history").text())
        .doesNotContain("damaged");
    assertThat(node.pins()).contains(cid);
  }

  private String pin(Kubo source, byte[] bytes) {
    String cid = source.add(bytes, "cid-version=1");
    evm.pay(cid, forDays(1).amountFor(source.size(cid)));
    daemon.awaitPinned(cid);
    return cid;
  }

  private List<String> remotePins(String cid) {
    return customer
        .get("/psa/pins?status=queued,pinning,pinned&cid=" + cid)
        .orFail()
        .json()
        .findValuesAsString("name");
  }

  private JsonNode provider(String name) {
    return daemon
        .api()
        .get("/v1/status")
        .json()
        .path("providers")
        .valueStream()
        .filter(it -> it.path("name").asString().equals(name))
        .findAny()
        .orElseThrow();
  }

  private static String key(String cid) {
    return "providers/" + cid + ".car";
  }

  private static byte[] flipLastByte(byte[] bytes) {
    bytes[bytes.length - 1] ^= 1;
    return bytes;
  }
}

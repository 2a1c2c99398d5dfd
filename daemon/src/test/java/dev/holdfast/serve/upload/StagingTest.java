package dev.holdfast.serve.upload;

import static dev.holdfast.serve.upload.Uploader.assertRefused;
import static dev.holdfast.serve.upload.Uploader.chunked;
import static dev.holdfast.serve.upload.Uploader.file;
import static dev.holdfast.serve.upload.Uploader.root;
import static dev.holdfast.testchain.FaultProxy.path;
import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.serve.denylist.AdminBlocks;
import dev.holdfast.testchain.ChildProcess;
import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.Tools;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import okhttp3.RequestBody;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Two daemons on one database and one Kubo, with small quotas. One holds uploads for seconds. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("stack")
class StagingTest {
  private static final int MIB = 1 << 20;
  private static final AtomicInteger addresses = new AtomicInteger();

  private static Stack stack;
  private static Evm evm;
  private static Kubo kubo;
  private static FaultProxy proxy;
  private static String database;
  private static Daemon patient;
  private static Daemon hasty;

  private final String address = newAddress();
  private final Uploader toPatient = new Uploader(patient.api().http(), address);
  private final Uploader toHasty = new Uploader(hasty.api().http(), address);

  @BeforeAll
  static void start() {
    stack = Stack.sharedParts();
    evm = stack.newEvm();
    kubo = stack.newKubo();
    proxy = FaultProxy.before(kubo.rpcUrl());
    database = stack.postgres().newDatabase();
    patient = daemon("1h");
    hasty = daemon("3s");
    hasty.startWithoutWaiting();
    patient.start();
    hasty.awaitReady();
  }

  private static Daemon daemon(String period) {
    Daemon daemon = stack.newDaemon();
    daemon
        .config()
        .database(database)
        .evmChain("anvil", evm)
        .singleKubo(kubo)
        .set("ipfs.nodes", List.of(Map.of("rpc", proxy.url(), "gateway", kubo.gateway().url())))
        .remove("chains.solana")
        .set("policy.grace_period", "1h")
        .set("api.trusted_proxies", List.of("127.0.0.1"))
        .set("uploads.max_size", "1MiB")
        .set("uploads.address_quota", "2MiB")
        .set("uploads.total_quota", "12MiB")
        .set("uploads.staging_period", period)
        .set("uploads.resume_period", period);
    return daemon;
  }

  @AfterEach
  void heal() {
    proxy.heal();
  }

  @AfterAll
  static void stop() {
    patient.kill();
    hasty.kill();
    proxy.close();
    kubo.kill();
  }

  @Test
  void whatIsNotPaidForInTimeGoesAndCanBeUploadedAgain() {
    byte[] content = randomBytes(1000);
    String cid = root(toHasty.add(content, ""));
    String abandoned = toHasty.begin(1000);

    assertThat(hasty.awaitState(cid, "failed").reason()).contains("not paid for in time");
    awaitUnpinned(cid);
    hasty.await("the spool to be swept", () -> spooled(hasty), count -> count == 0);
    assertThat(toHasty.send("HEAD", abandoned).status()).isEqualTo(404);

    toPatient.add(content, "").orFail();
    assertThat(patient.api().content(cid).state()).isEqualTo("staged");
    assertThat(kubo.pins()).contains(cid);
  }

  @Test
  void garbageCollectionLosesNothingBeforeOrAfterStaging() {
    byte[] content = randomBytes(600_000);
    var collection =
        proxy
            .when(path("/api/v0/dag/export"))
            .times(1)
            .rewriteRequest(
                _ -> {
                  kubo.gc();
                  return "";
                });

    String cid = root(toPatient.add(content, ""));
    kubo.gc();

    assertThat(collection.hits()).isEqualTo(1);
    assertThat(kubo.cat(cid)).isEqualTo(content);
  }

  @Test
  void anUploadThatCannotBePinnedIsNotLeftStaged() {
    byte[] content = randomBytes(1000);
    String cid = kubo.add(content, "cid-version=1", "only-hash=true");
    proxy.when(path("/api/v0/pin/add")).cut();

    assertRefused(toPatient.add(content, "cid-version=1"), 503, "UNAVAILABLE");

    patient.awaitState(cid, "failed");
    assertThat(kubo.pins()).doesNotContain(cid);
  }

  @Test
  void blockedContentIsRefused() {
    byte[] content = randomBytes(1000);
    String cid = root(toPatient.add(content, ""));
    new AdminBlocks(Jdbi.create(database)).block(Cid.parse(cid), "malware");

    assertThat(assertRefused(toPatient.add(content, ""), 410, "BLOCKED")).contains("malware");
  }

  @Test
  void aBodyOverTheLimitIsRefusedWhetherOrNotItsLengthIsDeclared() {
    RequestBody large = file(randomBytes(MIB + 1));

    assertRefused(toPatient.send("POST", "/api/v0/add", large), 413, "TOO_LARGE");
    assertRefused(toPatient.send("POST", "/api/v0/add", chunked(large)), 413, "TOO_LARGE");
    assertRefused(toPatient.create(MIB + 1), 413, "TOO_LARGE");
    assertRefused(toPatient.add(randomBytes(MIB - 1000), "chunker=size-1"), 413, "TOO_LARGE");
  }

  @Test
  void anAddressHasAQuotaThatPayingFrees() {
    Reply first = toPatient.add(randomBytes(900_000), "");
    toPatient.add(randomBytes(900_000), "").orFail();
    RequestBody third = file(randomBytes(400_000));

    assertRefused(toHasty.send("POST", "/api/v0/add", third), 429, "QUOTA_EXCEEDED");
    assertRefused(toPatient.send("POST", "/api/v0/add", chunked(third)), 429, "QUOTA_EXCEEDED");

    evm.pay(root(first), forDays(1).amountFor(MIB));
    patient.awaitPinned(root(first));
    toPatient.send("POST", "/api/v0/add", chunked(third)).orFail();
  }

  @Test
  void concurrentUploadsCannotOverdraw() {
    List<Integer> statuses;
    try (var threads = Executors.newVirtualThreadPerTaskExecutor()) {
      statuses =
          IntStream.range(0, 8)
              .mapToObj(
                  _ ->
                      CompletableFuture.supplyAsync(
                          () -> toPatient.add(randomBytes(800_000), "").status(), threads))
              .toList()
              .stream()
              .map(CompletableFuture::join)
              .toList();
    }

    assertThat(statuses).containsOnly(200, 429).filteredOn(status -> status == 200).hasSize(2);
  }

  @Test
  void allAddressesShareATotal() {
    var held = new ArrayList<String>();
    Reply reply = toPatient.create(MIB);
    while (reply.status() == 201) {
      held.add(reply.header("Location"));
      assertThat(held).hasSizeLessThanOrEqualTo(12);
      reply = new Uploader(toPatient.http(), newAddress()).create(MIB);
    }

    assertRefused(reply, 507, "STAGING_FULL");
    held.forEach(location -> toPatient.send("DELETE", location).orFail());
    toPatient.send("DELETE", toPatient.begin(MIB)).orFail();
  }

  @Test
  void aResumableUploadOutlastsAFullDisk() throws IOException {
    String location = toPatient.begin(10);
    Path file = spool(patient).resolve(Path.of(location).getFileName() + ".tus");
    Files.delete(file);
    Files.createSymbolicLink(file, Path.of("/dev/full"));

    Reply refusal = toPatient.patch(location, 0, randomBytes(10));
    Files.delete(file);
    Files.createFile(file);
    Reply again = toPatient.patch(location, 0, randomBytes(10));

    assertRefused(refusal, 507, "STAGING_FULL");
    assertThat(kubo.cat(again.header("X-Holdfast-Cid"))).hasSize(10);
  }

  @Test
  void aDiskThatTakesNoNewFileRefusesEveryKindOfUploadAndCostsNoQuota() throws IOException {
    Path spool = Files.createDirectories(spool(patient));
    Path aside = spool.resolveSibling("aside");
    // The sweep makes the folder anew whenever it is missing, so it must not be running.
    patient.signal("STOP");
    Files.move(spool, aside);
    Files.createFile(spool);
    patient.signal("CONT");
    try {
      assertRefused(toPatient.create(MIB), 507, "STAGING_FULL");
      assertRefused(toPatient.create(MIB), 507, "STAGING_FULL");
      assertRefused(toPatient.add(randomBytes(10), ""), 507, "STAGING_FULL");
      assertRefused(toPatient.car(randomBytes(10)), 507, "STAGING_FULL");
    } finally {
      patient.signal("STOP");
      Files.delete(spool);
      Files.move(aside, spool);
      patient.signal("CONT");
    }

    toPatient.send("DELETE", toPatient.begin(MIB)).orFail();
  }

  @Test
  void onlyTheDaemonWithTheBytesResumesButAnyTellsTheResult() {
    String location = toPatient.begin(10);

    assertRefused(toHasty.patch(location, 0, randomBytes(10)), 503, "UPLOAD_ELSEWHERE");
    String cid = toPatient.patch(location, 0, randomBytes(10)).orFail().header("X-Holdfast-Cid");

    assertThat(toHasty.send("GET", location).json().get("cid").asString()).isEqualTo(cid);
  }

  @Test
  void aResumableUploadOutlastsAnOutageAtItsEnd() {
    String location = toPatient.begin(10);
    proxy.when(path("/api/v0/add")).cut();

    assertRefused(toPatient.patch(location, 0, randomBytes(10)), 503, "UNAVAILABLE");
    assertThat(toPatient.send("HEAD", location).status()).isEqualTo(503);
    proxy.heal();

    assertThat(kubo.cat(toPatient.send("HEAD", location).header("X-Holdfast-Cid"))).hasSize(10);
  }

  @Test
  void theTusClientResumesAcrossACrash(@TempDir Path folder) throws IOException {
    byte[] content = randomBytes(MIB);
    Path script = Directories.checkout().resolve("daemon/src/test/resources/upload/tus-upload.cjs");
    Path gate = folder.resolve("gate");
    Path log = Files.createFile(folder.resolve("client.log"));
    var node =
        Command.of("node", script, patient.api().url() + "/v1/uploads")
            .with(Files.write(folder.resolve("file"), content), "caf%C3%A9%2B.bin", gate)
            .env("NODE_PATH", Tools.tusClient());
    var client = ChildProcess.start("tus client", node, log);
    try {
      patient.await("the first chunk", () -> read(log), text -> text.contains("accepted 262144"));
      patient.kill();
      Files.createFile(gate);
      patient.start();
      patient.await("the upload", () -> read(log), text -> text.matches("(?s).*cid \\w+\n"));
    } finally {
      client.kill();
    }

    List<String> said = Files.readAllLines(log);
    assertThat(said).containsOnlyOnce("accepted 262144");
    assertThat(kubo.cat(said.getLast().replace("cid ", "") + "/café+.bin")).isEqualTo(content);
    assertThat(spooled(patient)).isZero();
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void aCrashJustAfterPinningLeavesNoPin() {
    byte[] content = randomBytes(1000);
    String cid = kubo.add(content, "cid-version=1", "only-hash=true");
    var pinned = new CompletableFuture<Boolean>();
    proxy
        .when(path("/api/v0/pin/add"))
        .rewriteReply(
            (_, reply) -> {
              pinned.complete(reply.contains(cid));
              hasty.kill();
              return reply;
            });

    assertThatThrownBy(() -> toHasty.add(content, "cid-version=1"))
        .isInstanceOf(UncheckedIOException.class);

    assertThat(pinned).isCompletedWithValue(true);
    awaitUnpinned(cid);
    assertThat(spooled(hasty)).isZero();
  }

  private static void awaitUnpinned(String cid) {
    patient.await("the pin to go", kubo::pins, pins -> !pins.contains(cid));
  }

  private static int spooled(Daemon daemon) {
    return spool(daemon).toFile().list().length;
  }

  private static Path spool(Daemon daemon) {
    return daemon.directory().resolve("data/uploads");
  }

  private static String newAddress() {
    return "192.0.2." + addresses.incrementAndGet();
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

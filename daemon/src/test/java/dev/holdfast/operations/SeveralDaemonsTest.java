package dev.holdfast.operations;

import static dev.holdfast.ledger.balance.Customer.bearer;
import static dev.holdfast.operations.Business.LAMPORTS;
import static dev.holdfast.operations.Business.NOT_A_CID;
import static dev.holdfast.operations.Business.TOKENS;
import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static dev.holdfast.testchain.solana.Solana.SOL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.db.Leadership;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.testchain.Await;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Part;
import dev.holdfast.testchain.Postgres;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.S3Server;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.postgresql.PGConnection;
import tools.jackson.databind.JsonNode;

/** Three daemons on one database. The tests run in order, and each leaves fewer of them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("stack")
class SeveralDaemonsTest {
  private static final String LEADS = "This daemon is now the follower of anvil";

  private final Business business = new Business();
  private final Postgres postgres =
      new Postgres(Directories.create(business.kubo.directory().resolve("postgres")));
  private final S3Server s3 = business.stack.newS3();
  private final FaultProxy chain = FaultProxy.before(business.stack.anvil().url());
  private final List<Daemon> daemons = new ArrayList<>();
  private final List<String> paid = new CopyOnWriteArrayList<>();
  private String database = "";

  @BeforeAll
  void configure() {
    postgres.start();
    database = postgres.newDatabase();
    for (int i = 0; i < 3; i++) {
      Daemon daemon = business.newDaemon(database);
      daemon
          .config()
          .remove("archives")
          .archive("storj", s3)
          .remove("certificates")
          .set("chains.anvil.rpc", List.of(chain.url()))
          .set("api.client_timeout", "5m")
          .set("api.drain_timeout", "5m");
      daemons.add(daemon);
    }
  }

  @AfterAll
  void stop() {
    business.close();
    chain.close();
    s3.kill();
    postgres.stop();
  }

  @Test
  @Order(1)
  void eachDependencyThatIsDownAtStartUpOnlyDelaysReadiness() {
    Daemon first = daemons.getFirst();
    Stream.of(postgres, s3, business.kubo).forEach(Part::stop);
    chain.when(FaultProxy.any()).cut();
    first.startWithoutWaiting();

    awaitWaitingFor(first, "database, ipfs, chains, archive");
    postgres.start();
    awaitWaitingFor(first, "ipfs, chains, archive");
    business.kubo.start();
    awaitWaitingFor(first, "chains, archive");
    s3.start();
    awaitWaitingFor(first, "chains");
    chain.heal();
    first.awaitReady();

    daemons.forEach(Daemon::startWithoutWaiting);
    daemons.forEach(Daemon::awaitReady);
    assertThat(new Operator(first).log("price-list")).as("noted once, by three daemons").hasSize(2);
  }

  /** A gateway keeps a paid period for a minute, so only the notification can end these waits. */
  @Test
  @Order(2)
  void anExtensionABlockAndARevocationReachEveryDaemon() {
    var operator = new Operator(daemons.getFirst());
    String cid = business.newContent();
    paid.add(Long.toString(business.evm.pay(cid, TOKENS).id()));
    String before = String.valueOf(daemons.getFirst().awaitPinned(cid).paidUntil());
    awaitEveryGateway(cid, reply -> before.equals(reply.header("X-Holdfast-Paid-Until")));

    paid.add(Long.toString(business.evm.pay(cid, TOKENS).id()));
    String after =
        String.valueOf(
            daemons
                .getFirst()
                .awaitContent(cid, it -> !before.equals(String.valueOf(it.paidUntil())))
                .paidUntil());
    awaitEveryGateway(cid, reply -> after.equals(reply.header("X-Holdfast-Paid-Until")));
    Business.awaitSettled(daemons.getFirst(), 2);

    // Blocks are also polled for, so here the notification itself is what is shown.
    try (Handle ear = Jdbi.open(database)) {
      ear.execute("LISTEN holdfast_access");
      operator.admin("block", Cid.of(Codec.RAW, randomBytes(8)), "--reason", "never paid for");
      daemons.getFirst().await("the notification", () -> notifications(ear), count -> count > 0);
    }
    operator.admin("block", cid, "--reason", "a test");
    awaitEveryGateway(cid, reply -> reply.status() == 410);

    JsonNode token = operator.admin("mint-token", business.evm.wallet().address());
    Function<Daemon, Integer> status =
        daemon -> daemon.api().get("/v1/account", bearer(token.get("token").asString())).status();
    assertThat(daemons).map(status).containsOnly(200);
    operator.admin("revoke-token", token.get("id").asString());
    assertThat(daemons).map(status).containsOnly(401);
  }

  @Test
  @Order(3)
  void oneIsKilledAndAnotherFrozenWhilePaymentsFlow() throws Exception {
    assertThat(Leadership.TAKEOVER).isLessThan(Duration.ofSeconds(15));
    var cids = new CopyOnWriteArrayList<String>();
    var flowing = new AtomicBoolean(true);
    var payments =
        CompletableFuture.runAsync(
            () -> {
              while (flowing.get() && cids.size() < 240) {
                String cid = business.newContent();
                paid.addAll(business.payOnBothChains(List.of(cid, NOT_A_CID)));
                cids.add(cid);
                Pause.of(Duration.ofSeconds(1));
              }
            },
            Thread::startVirtualThread);
    try {
      awaitNewPayment(daemons.getFirst(), cids);
      Daemon killed = leader();
      killed.kill();
      daemons.remove(killed);
      Daemon frozen = leader();
      Daemon last = daemons.get(1 - daemons.indexOf(frozen));
      awaitNewPayment(last, cids);

      frozen.signal("STOP");
      try (Connection _ = stuckInMidStatement()) {
        awaitNewPayment(last, cids);
      }
      assertThat(leads(last)).isTrue();
      frozen.signal("CONT");
      awaitNewPayment(frozen, cids);
    } finally {
      flowing.set(false);
      payments.get();
    }

    assertThat(Business.awaitSettled(daemons.getFirst(), paid.size()))
        .map(payment -> payment.get("id").asString())
        .containsExactlyInAnyOrderElementsOf(paid);
    assertNothingWasDoneTwice(cids);
  }

  @Test
  @Order(4)
  void sigtermTurnsReadinessOffAndLetsADownloadAndAnUploadFinish() throws IOException {
    Daemon daemon = daemons.getFirst();
    byte[] large = randomBytes(24 << 20);
    String cid = business.stack.outsider().add(large);
    business.evm.pay(cid, forDays(1));
    daemon.awaitPinned(cid);
    byte[] small = randomBytes(1000);
    byte[] head =
        "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"f\"\r\n\r\n"
            .getBytes(UTF_8);
    byte[] tail = "\r\n--b--\r\n".getBytes(UTF_8);

    try (Socket download = connect(daemon.gateway().url());
        Socket upload = connect(daemon.api().url())) {
      download
          .getOutputStream()
          .write(("GET /ipfs/" + cid + " HTTP/1.0\r\nHost: 127.0.0.1\r\n\r\n").getBytes(UTF_8));
      assertThat(download.getInputStream().readNBytes(12)).asString().endsWith("200");
      OutputStream body = upload.getOutputStream();
      body.write(
          """
          POST /api/v0/add?cid-version=1 HTTP/1.1\r
          Host: 127.0.0.1\r
          Connection: close\r
          Expect: 100-continue\r
          Content-Type: multipart/form-data; boundary=b\r
          Content-Length: %d\r
          \r
          """
              .formatted(head.length + small.length + tail.length)
              .getBytes(UTF_8));
      assertThat(upload.getInputStream().readNBytes(12)).asString().endsWith("100");
      body.write(head);

      daemon.signal("TERM");
      daemon.await(
          "readiness to go off",
          () -> daemon.api().get("/v1/ready").text(),
          it -> it.contains("SHUTTING_DOWN"));

      body.write(small);
      body.write(tail);
      String added = Cid.of(Codec.RAW, small).toString();
      assertThat(upload.getInputStream().readAllBytes()).asString().contains("200 OK", added);
      byte[] reply = download.getInputStream().readAllBytes();
      assertThat(
              Arrays.equals(
                  reply,
                  Math.max(0, reply.length - large.length),
                  reply.length,
                  large,
                  0,
                  large.length))
          .isTrue();
      daemons.getLast().awaitState(added, "staged");
    }
    daemon.await("the daemon to end", daemon::isRunning, running -> !running);
  }

  private void assertNothingWasDoneTwice(List<String> cids) {
    Evm evm = business.evm;
    String token = evm.deployment().token();
    assertThat(evm.wallet().send(evm.registry().escrowed(token))).isZero();
    assertThat(evm.wallet().send(evm.registry().earnings(token)))
        .isEqualTo(TOKENS.multiply(BigInteger.valueOf(cids.size() + 2L)));
    assertThat(business.treasury.balance()).isEqualTo(SOL + cids.size() * LAMPORTS);
    // The contract would ignore a repeat, so the items that were sent to it are counted.
    List<String> batches =
        Jdbi.create(database)
            .withHandle(
                db ->
                    db.select("SELECT substr(data, 75, 64) FROM evm_transaction")
                        .mapTo(String.class)
                        .list());
    assertThat(batches.stream().mapToLong(length -> Long.parseLong(length, 16)).sum())
        .isEqualTo(2L * cids.size() + 2);
    assertThat(business.operatorTransactions()).isEqualTo(batches.size());
    assertThat(new Operator(daemons.getFirst()).run("ledger", "check").get("problems")).isEmpty();
    for (String cid : cids) {
      for (Daemon daemon : daemons) {
        assertThat(daemon.gateway().get("/ipfs/" + cid).status()).isEqualTo(200);
      }
      assertThat(
              daemons
                  .getFirst()
                  .api()
                  .get("/v1/content/" + cid + "/history")
                  .json()
                  .findValuesAsString("kind"))
          .containsOnlyOnce("pinned");
    }
  }

  /**
   * The worst place to freeze in: the ledger's lock is held, and the server sees no idle session.
   */
  private Connection stuckInMidStatement() throws SQLException {
    Connection session = DriverManager.getConnection(database + "&ApplicationName=holdfast");
    try (var sql = session.createStatement()) {
      sql.execute(
          "CREATE TEMP TABLE unfinished (n int); SELECT pg_advisory_lock(hashtextextended('bookkeeper', 0))");
    }
    var _ = session.unwrap(PGConnection.class).getCopyAPI().copyIn("COPY unfinished FROM stdin");
    return session;
  }

  private Daemon leader() {
    return daemons
        .getFirst()
        .await(
            "a leader",
            () -> daemons.stream().filter(SeveralDaemonsTest::leads).findFirst(),
            Optional::isPresent)
        .orElseThrow();
  }

  private static boolean leads(Daemon daemon) {
    try {
      return Files.readString(daemon.log()).contains(LEADS);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Waits until payments that had not been begun yet, one on each chain, have pinned their root.
   */
  private static void awaitNewPayment(Daemon daemon, List<String> cids) {
    int next = cids.size() + 1;
    String cid = daemon.await("another payment", () -> cids.get(next), _ -> true);
    daemon.awaitContent(cid, it -> it.state().equals("pinned") && it.payments().size() == 2);
  }

  private void awaitEveryGateway(String cid, Predicate<Reply> wanted) {
    Await.until(
        "every gateway to agree",
        Duration.ofSeconds(30),
        () -> daemons.stream().map(daemon -> daemon.gateway().head("/ipfs/" + cid)).toList(),
        replies -> replies.stream().allMatch(wanted),
        daemons.getLast()::logTail);
  }

  private static void awaitWaitingFor(Daemon daemon, String what) {
    daemon.await(
        what + " to be awaited",
        () -> daemon.api().get("/v1/ready").text(),
        it -> it.contains("Waiting for: " + what + "."));
  }

  private static int notifications(Handle ear) {
    try {
      return ear.getConnection().unwrap(PGConnection.class).getNotifications(100).length;
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** With a small window, so that a large reply cannot wait whole in the kernel. */
  private static Socket connect(String url) throws IOException {
    var socket = new Socket();
    socket.setReceiveBufferSize(64 << 10);
    socket.setSoTimeout(120_000);
    socket.connect(new InetSocketAddress(URI.create(url).getHost(), URI.create(url).getPort()));
    return socket;
  }
}

package dev.holdfast.serve.gateway;

import static dev.holdfast.serve.gateway.Site.text;
import static dev.holdfast.testchain.FaultProxy.any;
import static dev.holdfast.testchain.Samples.randomBytes;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.http.Listening;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class GatewayFaultsTest {
  private static Stack stack;
  private static Site site;
  private static Kubo whole;
  private static byte[] car;

  /** Has pinned the root, but lost the directory that comes after the large file. */
  private static Kubo damaged;

  @BeforeAll
  static void publish() {
    stack = Stack.shared();
    site =
        Site.paid(
            stack,
            Map.of("a-large", randomBytes(900_000), "z/small", text("small")),
            "cid-version=1");
    whole = stack.cluster().kubos().getFirst();
    car = stack.s3().read(site.cid() + ".car");
    damaged = stack.newKubo();
    damaged.importCar(car);
    damaged.loseBlock(site.cidOf(whole, "/z"));
  }

  @AfterAll
  static void stop() {
    damaged.stop();
  }

  private static InProcessGateway rig(Kubo... nodes) {
    return new InProcessGateway(stack, "", "", nodes);
  }

  private static void assertUnavailable(Reply reply) {
    assertThat(reply.status()).isEqualTo(503);
    assertThat(reply.header("Retry-After")).isNotNull();
  }

  private static void assertCutOff(InProcessGateway rig, String target) {
    assertThatThrownBy(() -> rig.http.get(target)).isInstanceOf(UncheckedIOException.class);
  }

  private static void archive(Path archive, int flippedAt) throws IOException {
    byte[] copy = car.clone();
    if (flippedAt >= 0) {
      copy[flippedAt] ^= 1;
    }
    Files.write(archive.resolve(site.cid() + ".car"), copy);
  }

  /** On bare sockets, since a client library would quietly ask again. */
  @Test
  void everyAnswerWithoutABodyArrivesOnAKeptConnection() throws Exception {
    try (var rig = new InProcessGateway(stack, "", "subdomain_hosts: example.test", whole);
        var clients = Executors.newVirtualThreadPerTaskExecutor()) {
      Callable<Void> client =
          () -> {
            try (Socket socket = Listening.connect(rig.http.url())) {
              var in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
              for (int i = 0; i < 300; i++) {
                assertThat(statusOf("GET " + site.path("/"), socket, in)).contains("301");
                assertThat(statusOf("GET " + site.path("/"), socket, in)).contains("301");
                assertThat(statusOf("OPTIONS " + site.path("/"), socket, in)).contains("200");
                assertThat(statusOf("OPTIONS /pins", socket, in)).contains("204");
              }
            }
            return null;
          };
      for (Future<Void> result : clients.invokeAll(Collections.nCopies(16, client))) {
        result.get();
      }
    }
  }

  private static String statusOf(String request, Socket socket, BufferedReader in)
      throws IOException {
    Listening.write(
        socket,
        request + " HTTP/1.1\r\nHost: example.test\r\nAccess-Control-Request-Method: GET\r\n\r\n");
    return in.lines().takeWhile(line -> !line.isEmpty()).toList().stream().findFirst().orElse("");
  }

  @Test
  void aNodeThatLacksABlockIsPassedOver() {
    for (String inside : List.of("/z/small", "/z/", "/z/small?format=car", "/z?format=raw")) {
      try (var rig = rig(damaged, whole)) {
        assertThat(rig.http.get(site.path(inside)).body())
            .isEqualTo(whole.gateway().get(site.path(inside)).body());
      }
    }
  }

  @Test
  void aLostBlockIsNeverA404NorFetchedNorHiddenInAWholeLookingAnswer() {
    try (var rig = rig(damaged)) {
      for (String inside : List.of("/z/small", "/z/", "/z/small?format=car", "/z?format=tar")) {
        assertUnavailable(rig.http.get(site.path(inside)));
      }
      assertUnavailable(rig.http.head(site.path("/z/small")));
      assertThat(rig.http.get(site.path("/none")).status()).isEqualTo(404);
      for (String form : List.of("?format=car", "?format=tar")) {
        assertThat(damaged.gateway().get(site.path(form)).status()).isEqualTo(200);
        assertCutOff(rig, site.path(form));
      }
      assertUnavailable(rig.http.get(site.path("/z/")));
    }
  }

  @Test
  void aNodeThatHasNotPinnedTheRootCannotSayThatAPathIsMissing() {
    stack.outsider().unpin(site.cid());
    try (var rig = rig(stack.outsider())) {
      assertUnavailable(rig.http.get(site.path("/none")));
    }
  }

  @Test
  void aReplyThatBreaksOffFailsOverEarlyAndAbortsLate() {
    try (var rig = rig(whole, whole)) {
      rig.nodes.getFirst().when(any()).cutReplyAfter(1000);
      assertThat(rig.http.get(site.path("/a-large")).body()).isEqualTo(site.files().get("a-large"));
      rig.nodes.forEach(node -> node.when(any()).cutReplyAfter(500_000));
      assertCutOff(rig, site.path("/a-large"));
      assertCutOff(rig, site.path("?format=car"));
    }
  }

  @Test
  void aNodeThatWouldFetchIsNotAsked() {
    damaged.call("config", "arg=Gateway.NoFetch", "arg=false", "json=true");
    try (var rig = rig(damaged)) {
      assertUnavailable(rig.http.get(site.path("/a-large")));
      assertThat(rig.callsToNodes()).isZero();
      damaged.call("config", "arg=Gateway.NoFetch", "arg=true", "json=true");
      rig.handler.inspectNodes();
      assertThat(rig.http.get(site.path("/a-large")).status()).isEqualTo(200);
    }
  }

  @Test
  void withNoNodeBlocksAndWholeCarsComeFromTheArchive() throws IOException {
    try (var rig = rig(whole)) {
      rig.nodes.getFirst().when(any()).cut();
      archive(rig.secondArchive, -1);
      String small = "/ipfs/" + site.cidOf(whole, "/z/small");
      assertThat(rig.http.get(small + "?format=raw").body()).isEqualTo(site.files().get("z/small"));
      assertThat(
              rig.http.head(small, "Accept", "application/vnd.ipld.raw").header("Content-Length"))
          .isEqualTo("" + site.files().get("z/small").length);
      Reply archived = rig.http.get(site.path(""), "Accept", "application/vnd.ipld.car");
      assertThat(archived.body()).isEqualTo(whole.gateway().get(site.path("?format=car")).body());
      assertThat(archived.header("X-Holdfast-Paid-Until")).isNotNull();
      assertThat(rig.http.head(site.path("?format=car")).status()).isEqualTo(200);
      for (String inside :
          List.of(
              "/",
              "/z/small",
              "/none",
              "?format=tar",
              "?format=car&dag-scope=entity",
              "?format=car&car-dups=y")) {
        assertUnavailable(rig.http.get(site.path(inside)));
      }
    }
  }

  @Test
  void aCorruptArchiveIsNeverServed() throws IOException {
    try (var rig = rig(whole)) {
      rig.nodes.getFirst().when(any()).cut();
      String last = "/ipfs/" + site.cidOf(whole, "/z/small") + "?format=raw";
      archive(rig.firstArchive, car.length - 1);
      assertUnavailable(rig.http.get(last));
      assertCutOff(rig, site.path("?format=car"));
      archive(rig.secondArchive, -1);
      assertThat(rig.http.get(last).body()).isEqualTo(site.files().get("z/small"));
      archive(rig.firstArchive, 150);
      assertThat(rig.http.get(site.path("?format=car")).body()).isEqualTo(car);
    }
  }

  @Test
  void aCachedAnswerNeedsNeitherNodeNorDatabaseAndEndsWithThePeriod() {
    try (var rig = rig(whole)) {
      String target = site.path("/z/small");
      assertThat(rig.http.get("/ipfs/" + Cid.of(Codec.RAW, randomBytes(8))).status())
          .isEqualTo(404);
      assertThat(rig.callsToNodes()).isZero();
      rig.http.get(target).orFail();
      rig.now = stack.api().content(site.cid()).paidUntil();
      assertThat(rig.http.get(target).status()).isEqualTo(402);
      rig.now = rig.now.minusSeconds(7);
      rig.database.close();
      assertThat(rig.http.get(target))
          .returns("public, max-age=7, immutable", reply -> reply.header("Cache-Control"))
          .returns(site.files().get("z/small"), Reply::body);
      assertThat(rig.callsToNodes()).isOne();
    }
  }

  @Test
  void theCacheCanBeSwitchedOffAndItsHitsCountAgainstTheRateLimit() {
    for (String size : List.of("off", "1MiB")) {
      try (var rig =
          new InProcessGateway(
              stack,
              "limit_loopback: true\nrate_limits: {content: 2}",
              "cache_size: " + size,
              whole)) {
        for (int status : List.of(200, 200, 429)) {
          assertThat(rig.http.get(site.path("/z/small")).status()).isEqualTo(status);
        }
        assertThat(rig.callsToNodes()).isEqualTo(size.equals("off") ? 2 : 1);
      }
    }
  }
}

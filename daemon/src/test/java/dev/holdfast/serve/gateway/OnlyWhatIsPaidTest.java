package dev.holdfast.serve.gateway;

import static dev.holdfast.platform.http.Listening.rawGet;
import static dev.holdfast.serve.gateway.Site.text;
import static dev.holdfast.testchain.Term.forDays;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class OnlyWhatIsPaidTest {
  private static final String HOST = "holdfast.localhost";
  private static final byte[] SECRET = text("unpaid");

  private static Stack stack;
  private static Site site;

  /** On every node, as a staged upload or expired content is. */
  private static String unpaid;

  @BeforeAll
  static void publish() {
    stack = Stack.shared();
    stack.cluster().kubos().forEach(node -> unpaid = node.blockPut(SECRET));
    String rules = "/rewritten /../%1$s 200\n/missing /../%1$s 404\n".formatted(unpaid);
    site =
        Site.paid(
            stack,
            Map.of("dir/file", text("paid"), "_redirects", rules.getBytes(UTF_8)),
            "cid-version=1");
  }

  @Test
  void noPathOrHostLeadsToAnUnpaidBlock() throws IOException {
    String url = stack.gateway().url();
    for (String target :
        List.of(
            "/ipfs/" + unpaid,
            "/ipfs/" + unpaid + "?format=raw",
            "//ipfs/" + unpaid,
            "/%69pfs/" + unpaid,
            "/v1/../ipfs/" + unpaid,
            "/ipns/" + unpaid,
            "/ipfs/bafkqaaa/../" + unpaid,
            site.path("/../" + unpaid),
            site.path("/%2e%2e/" + unpaid),
            site.path("%2f..%2f" + unpaid),
            site.path("/%252e%252e/" + unpaid),
            site.path("/..;/" + unpaid),
            site.path("/..%5c" + unpaid),
            site.path("/.%09./" + unpaid),
            site.path("/%00/../" + unpaid),
            site.path("/%ff"),
            "/../" + unpaid,
            "/rewritten",
            "/missing",
            "/api/v0/cat?arg=" + unpaid)) {
      for (String host :
          List.of(
              "127.0.0.1",
              unpaid + ".ipfs.localhost",
              unpaid + ".ipfs." + HOST,
              site.cid() + ".ipfs." + HOST)) {
        assertThat(rawGet(url, target, host))
            .as(host + " " + target)
            .matches("(?s)HTTP/1.1 40[04] .*")
            .doesNotContain(new String(SECRET, UTF_8));
      }
    }
    assertThat(stack.api().get(site.path("/dir/file")).status()).isEqualTo(404);
    assertThat(stack.gateway().get("/v1/content/" + site.cid()).status()).isEqualTo(404);
  }

  @Test
  void aBlockInsideIsServedByItsOwnCidButNotUnderACodecWithOtherLinks() throws IOException {
    String file = site.cidOf(stack.outsider(), "/dir/file");
    byte[] bytes = site.files().get("dir/file");
    assertThat(stack.gateway().get("/ipfs/" + file).body()).isEqualTo(bytes);
    assertThat(stack.gateway().get("/ipfs/" + Cid.of(Codec.DAG_JSON, bytes)).status())
        .isEqualTo(404);
    assertThat(
            rawGet(
                stack.gateway().url(),
                "/ipfs/" + unpaid,
                "127.0.0.1",
                "Cache-Control: only-if-cached"))
        .startsWith("HTTP/1.1 412");
  }

  @Test
  void theSubdomainHostSendsEachRootToAnOriginOfItsOwn() {
    String v0 = stack.outsider().toV0(site.cid());
    stack.gateway().get("/ipfs/" + v0 + "/dir/file?x=1").orFail();
    Reply moved = stack.gateway().get("/ipfs/" + v0 + "/dir/file?x=1", "Host", HOST + ":81");
    assertThat(moved.status()).isEqualTo(301);
    assertThat(moved.header("Location"))
        .isEqualTo("http://" + site.cid() + ".ipfs." + HOST + ":81/dir/file?x=1");
    Reply posted = stack.gateway().post("/v1/pins", Map.of(), "Host", site.cid() + ".ipfs." + HOST);
    assertThat(posted.status()).isEqualTo(405);
    assertThat(
            stack
                .gateway()
                .get("/dir/file", "X-Forwarded-Host", site.cid() + ".ipfs." + HOST)
                .status())
        .isEqualTo(404);
  }

  @Test
  void noLifetimePassesThePaidPeriod() {
    String cid = stack.outsider().addDirectory(Map.of("file", text("brief")));
    stack.evm().pay(cid, forDays(10));
    Instant paidUntil = stack.awaitPinned(cid).paidUntil();
    for (String inside : List.of("/", "/file", "/file", "?format=car")) {
      long left = Duration.between(Instant.now(), paidUntil).toSeconds();
      Reply reply = stack.gateway().get("/ipfs/" + cid + inside);
      long kept =
          Pattern.compile("\\d+")
              .matcher(reply.header("Cache-Control"))
              .results()
              .mapToLong(number -> Long.parseLong(number.group()))
              .sum();
      assertThat(kept).isBetween(left - 60, left);
      assertThat(reply.header("X-Holdfast-Paid-Until")).isEqualTo(paidUntil.toString());
    }
  }
}

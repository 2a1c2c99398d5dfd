package dev.holdfast.serve.gateway;

import static dev.holdfast.serve.gateway.Site.text;
import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.testchain.Cli;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class BlockingTest {
  private static final String RAW = "?format=raw";

  private final Stack stack = Stack.shared();
  private final Kubo outsider = stack.outsider();
  private final Path list = stack.daemon().directory().resolve("data/denylists/test.deny");

  @AfterEach
  void unlist() throws IOException {
    Files.deleteIfExists(list);
  }

  private Reply awaitStatus(String target, int status) {
    return stack
        .daemon()
        .await(
            target + " to be " + status,
            () -> stack.gateway().get(target),
            reply -> reply.status() == status);
  }

  @Test
  void aBlockedChildIsInNoAnswer() throws IOException {
    Site site =
        Site.paid(
            stack,
            Map.of(
                "bad/file",
                text("bad"),
                "web/index.html",
                text("bad page"),
                "dir/inner",
                text("inner"),
                "chunked",
                randomBytes(600_000),
                "named/secret",
                text("secret"),
                "good/file",
                text("good")),
            "cid-version=0");
    String bad = site.cidOf(outsider, "/bad/file");
    String chunk =
        outsider
            .call("dag/get", "arg=" + site.path("/chunked"))
            .json()
            .at("/Links/2/Hash/~1")
            .asString();
    try (var rig =
        new InProcessGateway(
            stack, "", "subdomain_hosts: example.test", stack.cluster().kubos().getFirst())) {
      String etag = rig.http.get(site.path("/dir/inner")).orFail().header("Etag");
      rig.http.get(site.path("/bad/file")).orFail();
      Files.write(
          rig.directory.resolve("a.deny"),
          List.of(
              "/ipfs/" + bad,
              "/ipfs/" + site.cidOf(outsider, "/web/index.html"),
              "/ipfs/" + site.cidOf(outsider, "/dir"),
              "/ipfs/" + chunk,
              site.path("/named/secret")));
      rig.denylists.reloadFiles();
      rig.denylists.reloadFiles();

      byte[] binary = Cid.parse(bad).toBytes();
      for (String spelling :
          List.of(
              bad,
              outsider.toV1(bad),
              "f" + HexFormat.of().formatHex(binary),
              "k" + new BigInteger(binary).toString(36),
              "f0155" + HexFormat.of().formatHex(Cid.parse(bad).multihash()))) {
        assertThat(rig.http.get("/ipfs/" + spelling).status()).as(spelling).isEqualTo(410);
      }
      for (String inside :
          List.of(
              "/bad/file",
              "/bad/file" + RAW,
              "/bad/file?format=car",
              "/bad?format=car",
              "/bad?format=tar",
              "?format=car",
              "?format=tar",
              "?format=%zz&format=tar",
              "/web/",
              "/web?go-get=1",
              "/dir/",
              "/dir/inner",
              "/chunked",
              "/named/secret",
              "/named//%73ecret/",
              "/named?format=tar",
              "/named?format=car")) {
        assertThat(rig.http.get(site.path(inside)).status()).as(inside).isEqualTo(410);
        assertThat(rig.http.head(site.path(inside)).status()).as(inside).isEqualTo(410);
      }
      assertThat(rig.http.get(site.path("/dir/inner"), "If-None-Match", etag).status())
          .isEqualTo(410);
      for (String inside :
          List.of("/dir/inner", "/chunked", "/named/secret", "/named?format=tar")) {
        assertThat(rig.http.get(site.path(inside), "Range", "bytes=1-2").status()).isEqualTo(410);
        assertThat(rig.http.head(site.path(inside), "If-None-Match", "*").status()).isEqualTo(410);
      }
      assertThat(
              rig.http
                  .get("/bad/file", "Host", outsider.toV1(site.cid()) + ".ipfs.example.test")
                  .status())
          .isEqualTo(410);
      for (String inside :
          List.of(
              "/",
              RAW,
              "/bad/",
              "/named/",
              "/good/file",
              "/good?format=tar",
              "/good?format=car",
              "?format=car&dag-scope=entity")) {
        assertThat(rig.http.get(site.path(inside)).status()).as(inside).isEqualTo(200);
      }

      rig.nodes.getFirst().when(FaultProxy.any()).cut();
      String car = outsider.toV1(site.cid()) + ".car";
      Files.write(rig.firstArchive.resolve(car), stack.s3().read(car));
      assertThat(rig.http.get(site.path("?format=car")).status()).isEqualTo(410);
      assertThat(rig.http.get("/ipfs/" + chunk + RAW).status()).isEqualTo(410);
      assertThat(rig.http.get("/ipfs/" + site.cidOf(outsider, "/good/file") + RAW).status())
          .isEqualTo(200);
    }
  }

  @Test
  void aListedRootIsRefundedUnfetchedAndCanBePaidForOnceTheRuleIsGone() throws IOException {
    String cid = outsider.add(randomBytes(1000), "cid-version=1");
    Files.writeString(list, "/ipfs/" + cid);
    assertThat(awaitStatus("/ipfs/" + cid, 410).text()).contains("test.deny");
    var payer = stack.evm().newPayer();
    BigInteger before = payer.tokenBalance();
    payer.pay(cid, forDays(1));
    var refused =
        stack
            .daemon()
            .awaitContent(
                cid, content -> content.payments().getFirst().status().equals("refunded"));
    assertThat(refused.state()).isEqualTo("blocked");
    assertThat(payer.tokenBalance()).isEqualTo(before);
    assertThat(stack.cluster().kubos()).noneMatch(node -> node.hasBlock(cid));

    Files.delete(list);
    assertThat(stack.awaitState(cid, "failed").paidUntil()).isNull();
    payer.pay(cid, forDays(1));
    stack.awaitPinned(cid);
    assertThat(stack.gateway().get("/ipfs/" + cid).status()).isEqualTo(200);
  }

  @Test
  void blockingPaidContentUnpinsItAndUnblockingRestoresItFromTheArchive() throws IOException {
    Site site = Site.paid(stack, Map.of("file", text("paid")), "cid-version=1");
    String cid = site.cid();
    String child = "/ipfs/" + site.cidOf(outsider, "/file");
    var paid =
        stack
            .daemon()
            .awaitContent(
                cid, content -> content.payments().getFirst().status().equals("accepted"));
    stack.gateway().get(child).orFail();
    var cli = Cli.of(stack.daemon());

    cli.run("admin", "block", outsider.toV0(cid), "--reason", "court order 7").orFail();
    assertThat(awaitStatus(child, 410).text()).contains("court order 7");
    assertThat(stack.gateway().get(site.path("/file")).status()).isEqualTo(410);
    var blocked = stack.daemon().awaitContent(cid, content -> content.replicas() == 0);
    assertThat(blocked.state()).isEqualTo("blocked");
    assertThat(blocked.archived()).isTrue();
    stack
        .daemon()
        .await(
            "the nodes to unpin it",
            () -> stack.cluster().kubos().stream().noneMatch(node -> node.pins().contains(cid)),
            gone -> gone);
    outsider.unpin(cid);
    outsider.call("block/rm", "arg=" + cid);
    stack.cluster().kubos().forEach(node -> node.call("block/rm", "arg=" + cid));

    assertThat(
            cli.run("admin", "unblock", cid, "--reason", "lifted", "--json")
                .orFail()
                .json()
                .get("blocked")
                .asBoolean())
        .isFalse();
    assertThat(stack.awaitPinned(cid).paidUntil()).isEqualTo(paid.paidUntil());
    assertThat(stack.gateway().get(site.path("/file")).body()).isEqualTo(site.files().get("file"));
    List<String> log =
        Jdbi.create(stack.database())
            .withHandle(
                db ->
                    db.select(
                            "SELECT action || ': ' || detail FROM admin_log WHERE subject = ? ORDER BY id",
                            cid)
                        .mapTo(String.class)
                        .list());
    assertThat(log).containsExactly("block: court order 7", "unblock: lifted");

    Files.writeString(list, site.path("/*"));
    stack.awaitState(cid, "blocked");
    Files.writeString(list, site.path("/*") + "\n!" + site.path("/*"));
    stack.awaitPinned(cid);
  }

  @Test
  void theCommandRefusesAPathRatherThanBlockItsWholeRoot() {
    String cid = outsider.add(randomBytes(10));
    Cli.Run run =
        Cli.of(stack.daemon()).run("admin", "block", "ipfs://" + cid + "/a.png", "--reason", "x");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("the file's own CID");
  }
}

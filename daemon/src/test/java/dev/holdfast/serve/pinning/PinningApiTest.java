package dev.holdfast.serve.pinning;

import static dev.holdfast.ledger.balance.Customer.PLENTY;
import static dev.holdfast.ledger.balance.Customer.bearer;
import static dev.holdfast.ledger.balance.Customer.refusal;
import static dev.holdfast.testchain.Samples.randomBytes;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.balance.Customer;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Json;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.Tools;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import okhttp3.RequestBody;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("stack")
class PinningApiTest {
  private static final String ANY = "status=queued,pinning,pinned,failed";

  private final Stack stack = Stack.shared();
  private final Customer customer = new Customer().deposit(PLENTY).funded();
  private final String cid = stack.outsider().add(randomBytes(100));

  @AfterEach
  void deletePins() {
    customer.deleteAll();
  }

  @Test
  void kubosOwnClientAddsListsOverSeveralPagesAndRemoves(@TempDir Path home) throws IOException {
    // This node is connected to nobody, so only the pin's origins and delegates lead to it.
    var node = new Kubo("client", home.resolve("kubo"));
    node.start();
    try {
      String own = node.add(randomBytes(1000));
      ipfs(node, "service", "add", "h", stack.gateway().url() + "/psa", customer.token());

      assertThat(ipfs(node, "add", "--service=h", "--name=mine", own)).contains("pinned");
      assertThat(stack.gateway().get("/ipfs/" + own).status()).isEqualTo(200);

      IntStream.range(0, 24).forEach(i -> customer.pin(Map.of("cid", own, "name", "copy-" + i)));
      customer.await("/v1/pins", page -> page.path("count").asInt() == 25);
      assertThat(ipfs(node, "ls", "--service=h").lines()).hasSize(25).doesNotHaveDuplicates();

      ipfs(node, "rm", "--service=h", "--name=mine");
      assertThat(ipfs(node, "ls", "--service=h").lines()).hasSize(24);
      ipfs(node, "rm", "--service=h", "--cid=" + own, "--force");
      assertThat(names(ANY)).isEmpty();
    } finally {
      node.kill();
    }
  }

  @Test
  void ourNodesDialAnOrigin(@TempDir Path home) {
    var node = new Kubo("origin", home);
    node.start();
    try {
      String own = node.add(randomBytes(1000));

      String id = customer.pin(Map.of("cid", own, "origins", List.of(node.address())));

      assertThat(customer.awaitStatus(id, "pinned").at("/pin/origins/0").asString())
          .isEqualTo(node.address());
    } finally {
      node.kill();
    }
  }

  @Test
  void aPinComesBackAsItWasGivenAndOnlyToItsOwner() {
    var pin =
        Map.of("cid", cid, "name", " Ünï'%_ ", "origins", List.of(), "meta", Map.of("a", "b"));
    String id = customer.pin(pin);
    var stranger = new Customer();

    JsonNode status = customer.awaitStatus(id, "pinned");

    assertThat(status.path("pin")).isEqualTo(Json.MAPPER.<JsonNode>valueToTree(pin));
    assertThat(status.path("delegates").valueStream().map(JsonNode::asString))
        .contains(stack.cluster().kubos().getFirst().address());
    assertThat(stranger.get("/v1/pins?" + ANY).json().path("count").asInt()).isZero();
    assertThat(
            List.of(
                stranger.get("/v1/pins/" + id),
                stranger.post("/v1/pins/" + id, pin),
                stranger.delete(id),
                customer.get("/v1/pins/nonsense")))
        .allSatisfy(reply -> assertThat(refusal(reply)).isEqualTo("404 NOT_FOUND"));
    assertThat(refusal(stranger.post("/v1/pins", pin))).isEqualTo("409 INSUFFICIENT_FUNDS");
  }

  @Test
  void listsAreFilteredAndPagedNewestFirst() {
    String dead = Cid.of(Codec.RAW, randomBytes(32)).toString();
    customer.pin(Map.of("cid", cid, "name", "Été", "meta", Map.of("app", "x", "v", "1")));
    customer.pin(Map.of("cid", cid, "name", "été 100%", "meta", Map.of("app", "x")));
    customer.pin(Map.of("cid", dead, "name", "dead"));
    JsonNode page = customer.await("/v1/pins", it -> it.path("count").asInt() == 2);
    Instant middle = Instant.parse(page.at("/results/0/created").asString());

    assertThat(names("")).containsExactly("été 100%", "Été");
    assertThat(names("status=queued&status=pinning")).containsExactly("dead");
    assertThat(names(ANY + "&cid=" + dead)).containsExactly("dead");
    assertThat(names(ANY + "&cid=" + dead + "," + Cid.parse(cid))).hasSize(3);
    assertThat(names("name=été")).isEmpty();
    assertThat(names("name=ÉTÉ&match=iexact")).containsExactly("Été");
    assertThat(names("name=%25&match=partial")).containsExactly("été 100%");
    assertThat(names("name=TÉ&match=ipartial")).hasSize(2);
    assertThat(names("meta=" + URLEncoder.encode("{\"v\":\"1\",\"app\":\"x\"}", UTF_8)))
        .containsExactly("Été");
    assertThat(names(ANY + "&before=" + middle)).containsExactly("Été");
    assertThat(names(ANY + "&before=" + middle.plusNanos(1))).hasSize(2);
    assertThat(names(ANY + "&after=" + middle)).containsExactly("dead");
    assertThat(names(ANY + "&limit=1")).containsExactly("dead");
    assertThat(customer.get("/v1/pins?limit=1&" + ANY).json().path("count").asInt()).isEqualTo(3);
  }

  @Test
  void aReplacementHasANewIdAndPaysOnlyForNewContent() {
    String old = customer.pin(cid);
    customer.awaitStatus(old, "pinned");
    JsonNode spent = customer.account().path("spent");

    JsonNode renamed = customer.post("/v1/pins/" + old, Map.of("cid", cid, "name", "b")).json();
    assertThat(renamed.path("status").asString()).isEqualTo("pinned");
    assertThat(customer.account().path("spent")).isEqualTo(spent);
    assertThat(customer.get("/v1/pins/" + old).status()).isEqualTo(404);

    var other = Map.of("cid", stack.outsider().add(randomBytes(100)), "name", "c");
    Reply replaced = customer.post("/psa/pins/" + renamed.path("requestid").asString(), other);
    assertThat(replaced.status()).isEqualTo(202);
    customer.awaitStatus(replaced.json().path("requestid").asString(), "pinned");
    assertThat(names(ANY)).containsExactly("c");
    assertThat(stack.gateway().get("/ipfs/" + cid).status()).isEqualTo(200);
  }

  @Test
  void badInputIsRefusedWithItsCause() {
    Map<String, String> manyKeys =
        IntStream.range(0, 1001).boxed().collect(Collectors.toMap(i -> "k" + i, _ -> ""));
    for (var bad :
        List.of(
            Map.entry("name", "x".repeat(256)),
            Map.entry("name", "a\0b"),
            Map.entry("name", 5),
            Map.entry("origins", List.of("nonsense")),
            Map.entry("meta", Map.of("a", 1)),
            Map.entry("meta", manyKeys))) {
      Reply reply = customer.post("/v1/pins", Map.ofEntries(Map.entry("cid", cid), bad));
      assertThat(reply.status()).isEqualTo(400);
      assertThat(reply.json().at("/error/details").asString()).startsWith(bad.getKey());
    }
    for (String query :
        List.of(
            "limit=0",
            "limit=1001",
            "status=x",
            "match=x",
            "before=x",
            "meta=x",
            "cid=x",
            "name=%00")) {
      assertThat(refusal(customer.get("/v1/pins?" + query))).as(query).startsWith("400 INVALID_");
    }
    assertThat(refusal(post("{"))).isEqualTo("400 INVALID_JSON");
    assertThat(refusal(post("{}"))).isEqualTo("400 INVALID_PARAMETER");
    assertThat(refusal(post("{\"cid\":\"x\"}"))).isEqualTo("400 INVALID_CID");
    assertThat(post(" ".repeat(140_000)).status()).isEqualTo(413);
    assertThat(refusal(stack.api().get("/v1/pins"))).isEqualTo("401 UNAUTHORIZED");
    assertThat(names(ANY)).isEmpty();
  }

  private Reply post(String body) {
    var bytes = RequestBody.create(body.getBytes(UTF_8));
    return stack.api().http().send("POST", "/v1/pins", bytes, bearer(customer.token()));
  }

  private List<String> names(String query) {
    JsonNode page = customer.get("/v1/pins?" + query).orFail().json();
    return page.path("results").valueStream().map(pin -> pin.at("/pin/name").asString()).toList();
  }

  private static String ipfs(Kubo node, String... words) throws IOException {
    Path log = Files.createTempFile(node.repository(), "client", ".log");
    Command.of(Tools.ipfs(), "pin", "remote")
        .withAll(List.of(words))
        .env("IPFS_PATH", node.repository())
        .run(log);
    return Files.readString(log);
  }
}

package dev.holdfast.acceptance;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Api;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import java.math.BigInteger;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

@Tag("stack")
class ContentKindsTest {
  private final Stack stack = Stack.shared();
  private final Kubo outsider = stack.outsider();

  @Test
  void whateverKuboCanWalkIsMeasuredAsKuboMeasuresIt() {
    String leaf = outsider.add(randomBytes(300_000));
    String linking =
        "{\"a\":[{\"/\":\"%s\"},{\"/\":\"%1$s\"}],\"b\":{\"/\":{\"bytes\":\"AAEC\"}},\"n\":1.5}"
            .formatted(leaf);
    var many = new HashMap<String, byte[]>();
    IntStream.range(0, 40).forEach(i -> many.put("file-" + i, randomBytes(20)));
    byte[] chunk = randomBytes(262_144);
    var roots =
        new ArrayList<>(
            List.of(
                outsider.blockPut(randomBytes(100)),
                outsider.dagPut(linking),
                outsider.dagPut(linking, "store-codec=dag-json"),
                outsider.addDirectory(many, "max-directory-links=8", "max-hamt-fanout=8"),
                outsider.addDirectory(Map.of("a", chunk, "b", chunk)),
                outsider.addDirectory(Map.of("a", chunk, "empty", new byte[0]), "cid-version=1"),
                outsider.addDirectory(
                    Map.of("tiny", randomBytes(5), "large", randomBytes(500)),
                    "inline=true",
                    "cid-version=1"),
                outsider.add(randomBytes(20), "inline=true", "cid-version=1"),
                outsider.add(randomBytes(600_000), "trickle=true", "chunker=size-1000")));
    Stream.of(
            "blake3",
            "blake2b-256",
            "blake2s-256",
            "sha2-512",
            "sha3-256",
            "keccak-256",
            "shake-256",
            "dbl-sha2-256")
        .forEach(hash -> roots.add(outsider.blockPut(randomBytes(100), "mhtype=" + hash)));

    stack.evm().payBatch(roots, forDays(1).amountFor(1 << 20));

    for (String root : roots) {
      assertThat(stack.awaitPinned(root).size()).as(root).isEqualTo(outsider.size(root));
      assertThat(stack.gateway().get("/ipfs/" + root + "?format=raw").body())
          .as(root)
          .isEqualTo(outsider.call("block/get", "arg=" + root).body());
    }
  }

  @Test
  void everyMultibaseThatKuboWritesIsUnderstood() {
    String cid = outsider.add(randomBytes(100), "cid-version=1");
    stack.evm().pay(cid, forDays(1));
    stack.awaitPinned(cid);
    for (String base :
        List.of(
            "base2",
            "base16",
            "base16upper",
            "base32upper",
            "base32pad",
            "base32hex",
            "base36",
            "base36upper",
            "base58btc",
            "base58flickr",
            "base64",
            "base64pad",
            "base64url")) {
      String spelling =
          outsider
              .call("cid/format", "arg=" + cid, "b=" + base)
              .json()
              .path("Formatted")
              .asString();
      assertThat(stack.api().content(URLEncoder.encode(spelling, UTF_8)).cid())
          .as(base)
          .isEqualTo(cid);
    }
  }

  @Test
  void parseKeepsWhatTheJsonRefersToForTheSameTime() {
    byte[] picture = randomBytes(200_000);
    String image = outsider.add(picture);
    String unreached = outsider.add(randomBytes(10));
    String folder =
        outsider.addDirectory(
            Map.of("more.json", ("[\"ipfs://" + unreached + "\"]").getBytes(UTF_8)));
    String json =
        "{\"image\":\"ipfs://%s\",\"deep\":[{\"x\":\"ipfs://%s/more.json\"},\"ipfs://%s\"]}"
            .formatted(image, folder, outsider.toV1(image));
    String root = outsider.add(json.getBytes(UTF_8));
    long billable = 65_536 + 65_536 + outsider.size(image);
    assertThat(
            stack
                .api()
                .get("/v1/quote?days=2&parse=true&cid=" + root)
                .json()
                .path("billableSize")
                .asLong())
        .isEqualTo(billable);

    Evm.Payment payment = stack.evm().payAndParse(root, forDays(2).amountFor(billable));

    stack.awaitPinned(root);
    assertThat(stack.gateway().get("/ipfs/" + image).body()).isEqualTo(picture);
    for (String member : List.of(root, image, folder)) {
      assertThat(stack.api().content(member).paidUntil())
          .isEqualTo(payment.time().plus(Duration.ofDays(2)));
      assertThat(stack.api().content(member).payments())
          .extracting(Api.Payment::transaction)
          .containsExactly(payment.transaction());
    }
    assertThat(stack.api().find(unreached)).isEmpty();
  }

  @Test
  void aQuoteBuysAtLeastTheTimeAskedFor() {
    String cid =
        outsider.addDirectory(
            Map.of("a", randomBytes(1_234_567), "empty", new byte[0]), "cid-version=1");
    JsonNode quote = stack.api().get("/v1/quote?days=1.5&cid=" + cid).orFail().json();
    Evm.Payment payment =
        stack.evm().pay(cid, new BigInteger(quote.at("/amounts/0/amount").asString()));

    assertThat(stack.awaitPinned(cid).paidUntil())
        .isEqualTo(payment.time().plus(Duration.ofHours(36)));
    assertThat(
            stack
                .api()
                .get("/v1/quote?days=1&bytes=1073741824")
                .json()
                .at("/amounts/0/amount")
                .asString())
        .isEqualTo("1000000000000000000");
  }

  @ParameterizedTest
  @CsvSource({
    "/v1/quote?bytes=1, 400, days",
    "/v1/quote?days=1, 400, bytes",
    "/v1/quote?days=-1&bytes=1, 400, days",
    "/v1/quote?days=1e9&bytes=1, 400, days",
    "/v1/quote?days=1&bytes=1TiB, 422, TOO_LARGE",
    "/v1/content/nonsense, 400, INVALID_CID",
    "/v1/content?state=lost, 400, pinned",
    "/v1/content?limit=0, 400, limit",
    "/v1/content?q=%00, 400, NUL",
    "/v1/content?expiresBefore=soon, 400, expiresBefore",
    "/v1/payments/anvil/0, 404, NOT_FOUND"
  })
  void aBadRequestIsToldWhatToChange(String path, int status, String words) {
    Reply reply = stack.api().get(path);
    assertThat(reply.status()).isEqualTo(status);
    assertThat(reply.json().path("error").toString()).contains(words);
  }
}

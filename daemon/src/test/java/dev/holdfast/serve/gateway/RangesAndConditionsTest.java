package dev.holdfast.serve.gateway;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Each header is drawn together with what RFC 9110 says that it means, and bodies are held against
 * the bytes that were stored. So no answer is judged by Kubo's, or by a second parser.
 */
@Tag("stack")
class RangesAndConditionsTest {
  private static final long SEED = Long.getLong("ranges.seed", 9110);
  private static final String EARLIER = "Sun, 09 Sep 2001 01:46:39 GMT";
  private static final String MODIFIED = "Sun, 09 Sep 2001 01:46:40 GMT";
  private static final String MODIFIED_IN_ASCTIME = "Sun Sep  9 01:46:40 2001";
  private static final String LATER = "Sun, 09 Sep 2001 01:46:41 GMT";
  private static final String HUGE = "9".repeat(30);

  private static Stack stack;
  private static Kubo node;
  private static Site site;
  private static String dated;

  /** What has ranges, by its target. */
  private static final Map<String, byte[]> STORED = new TreeMap<>();

  /** The bytes from one place up to another. With none between them, it cannot be satisfied. */
  private record Span(int from, int to) {}

  private final Random random = new Random(SEED);
  private final Set<Integer> statuses = new HashSet<>();

  @BeforeAll
  static void publish() {
    stack = Stack.shared();
    node = stack.cluster().kubos().getFirst();
    Kubo outsider = stack.outsider();
    Map<String, byte[]> files =
        Map.of(
            "large", randomBytes(600_000),
            "small", randomBytes(3000),
            "one", randomBytes(1),
            "web/index.html", randomBytes(2000));
    site = Site.paid(stack, files, "cid-version=1", "chunker=size-100000");
    List.of("large", "small", "one").forEach(it -> STORED.put(site.path("/" + it), files.get(it)));
    STORED.put(site.path("/web/"), files.get("web/index.html"));
    STORED.put(site.path("/small?format=raw"), files.get("small"));
    STORED.put("/ipfs/bafkqaaa", new byte[0]);

    byte[] old = randomBytes(5000);
    String file = outsider.add(old, "mtime=1000000000", "chunker=size-1000");
    dated = "/ipfs/" + file;
    STORED.put(dated, old);
    // A UnixFS node of type 4, with 10 bytes of data.
    byte[] symlink = "\10\4\22\12../a/b/c/d".getBytes(UTF_8);
    String link =
        outsider.dagPut(
            "{\"Data\":{\"/\":{\"bytes\":\"%s\"}},\"Links\":[]}"
                .formatted(Base64.getEncoder().withoutPadding().encodeToString(symlink)),
            "store-codec=dag-pb");
    STORED.put("/ipfs/" + link, "../a/b/c/d".getBytes(UTF_8));
    String json = "[{\"/\":\"%s\"},{\"/\":\"%s\"}]".formatted(file, link);
    String document = outsider.dagPut(json, "store-codec=dag-json");
    STORED.put("/ipfs/" + document, json.getBytes(UTF_8));
    stack.evm().pay(document, forDays(800));
    stack.awaitPinned(document);
  }

  @Test
  void aDownloadResumedWithAnotherTagStartsOver() {
    for (String name : List.of("large", "small")) {
      Reply reply =
          stack.gateway().get(site.path("/" + name), "Range", "bytes=1000-", "If-Range", "\"x\"");
      assertThat(reply.status()).isEqualTo(200);
      assertThat(Arrays.equals(reply.body(), site.files().get(name))).as(name).isTrue();
    }
  }

  @Test
  void nodesAndTheCacheAnswerAsTheRfcSays() {
    for (String cache : List.of("off", "8MiB")) {
      try (var rig = new InProcessGateway(stack, "", "cache_size: " + cache, node)) {
        STORED.forEach((target, bytes) -> check(rig.http, target, bytes, true, 40));
        for (String inside : List.of("/", "?format=car")) {
          String target = site.path(inside);
          check(rig.http, target, rig.http.get(target).body(), false, 15);
        }
      }
    }
    assertThat(statuses).containsExactlyInAnyOrder(200, 206, 304, 412, 416);
  }

  @Test
  void archivesHonourConditions() throws IOException {
    try (var rig = new InProcessGateway(stack, "", "", node)) {
      rig.nodes.getFirst().when(FaultProxy.any()).cut();
      byte[] car = stack.s3().read(site.cid() + ".car");
      Files.write(rig.firstArchive.resolve(site.cid() + ".car"), car);
      String block = "/ipfs/" + site.cidOf(node, "/small") + "?format=raw";
      check(rig.http, block, requireNonNull(site.files().get("small")), false, 25);
      check(rig.http, site.path("?format=car"), car, false, 25);
    }
    assertThat(statuses).containsExactlyInAnyOrder(200, 304, 412);
  }

  @Test
  void errorsAndRedirectsAreNotConditional() {
    for (String header : List.of("If-None-Match", "If-Match", "If-Modified-Since", "Range")) {
      for (String value : List.of("*", "\"x\"", LATER, "bytes=1-2")) {
        assertThat(stack.gateway().get(site.path("/none"), header, value).status()).isEqualTo(404);
        assertThat(stack.gateway().get(site.path("/web"), header, value).status()).isEqualTo(301);
      }
    }
  }

  @Test
  void aNodeIsAskedOnlyForTheBytesThatAreWanted() {
    try (var rig = new InProcessGateway(stack, "", "", node)) {
      String target = site.path("/large");
      String etag = requireNonNull(rig.http.get(target).header("Etag"));
      assertThat(rig.callsToNodes()).isOne();
      rig.http.get(site.path("?format=car"), "Range", "bytes=5-").orFail();
      rig.http.get(site.path(""), "Accept", "application/x-tar", "Range", "bytes=5-").orFail();
      assertThat(rig.callsToNodes()).isEqualTo(3);
      rig.nodes.getFirst().when(call -> call.method().equals("GET")).cutReplyAfter(5000);
      assertThat(rig.http.get(target, "Range", "bytes=-10").status()).isEqualTo(206);
      rig.nodes.getFirst().when(call -> call.method().equals("GET")).cut();
      assertThat(rig.http.get(target, "If-None-Match", etag).status()).isEqualTo(304);
    }
  }

  private void check(Http gateway, String target, byte[] bytes, boolean hasRanges, int rounds) {
    Reply plain = gateway.get(target).orFail();
    String etag = requireNonNull(plain.header("Etag"));
    for (int round = 0; round < rounds; round++) {
      var headers = new ArrayList<String>();
      boolean get = random.nextInt(6) > 0;
      int status = drawConditions(headers, etag, target.equals(dated));
      Span span = drawRange(headers, bytes.length);
      boolean current = drawIfRange(headers, etag, target.equals(dated));
      String contentRange = null;
      byte[] body = status == 200 && get ? bytes : new byte[0];
      if (status == 200 && span != null && current && get && hasRanges && bytes.length > 0) {
        boolean some = span.from() < span.to();
        status = some ? 206 : 416;
        contentRange =
            "bytes " + (some ? span.from() + "-" + (span.to() - 1) : "*") + "/" + bytes.length;
        body = some ? Arrays.copyOfRange(bytes, span.from(), span.to()) : new byte[0];
      }

      String method = get ? "GET" : "HEAD";
      Reply reply = gateway.send(method, target, null, headers.toArray(String[]::new));
      String request = "seed %d: %s %s %s".formatted(SEED, method, target, headers);
      assertThat(reply.status()).as(request).isEqualTo(status);
      assertThat(reply.header("Content-Range")).as(request).isEqualTo(contentRange);
      assertThat(Arrays.equals(reply.body(), body)).as("body of " + request).isTrue();
      if (status < 400) {
        assertThat(reply.header("Etag")).as(request).isEqualTo(etag);
        assertThat(reply.header("Cache-Control"))
            .as(request)
            .isEqualTo(plain.header("Cache-Control"));
        assertThat(reply.header("Content-Length"))
            .as(request)
            .isIn(null, "" + (status == 206 ? body.length : bytes.length));
      } else {
        assertThat(reply.header("Cache-Control")).as(request).isIn(null, "no-store");
      }
      if (status == 206) {
        assertThat(reply.header("Content-Type"))
            .as(request)
            .isEqualTo(plain.header("Content-Type"));
      }
      statuses.add(status);
    }
  }

  /** The status that they call for, in the order of section 13.2.2. */
  private int drawConditions(List<String> headers, String etag, boolean hasDate) {
    String opaque = etag.replace("W/", "");
    String noDate =
        oneOf(
            List.of(
                "never",
                "0",
                "Sun, 09 Sep 2001 25:61:61 GMT",
                "Sun, 99 Sep 2001",
                LATER + ", " + EARLIER));
    boolean strong = opaque.equals(etag);
    Boolean matches =
        draw(
            headers,
            "If-Match",
            Map.of(
                "*",
                true,
                etag,
                strong,
                "\"a,b\", " + etag,
                strong,
                "W/" + opaque + ",",
                false,
                "\"*\"",
                false));
    Boolean unmodified =
        draw(
            headers,
            "If-Unmodified-Since",
            Map.of(EARLIER, !hasDate, MODIFIED, true, LATER, true, noDate, true));
    Boolean noneMatches =
        draw(
            headers,
            "If-None-Match",
            Map.of(
                "*",
                false,
                opaque,
                false,
                "\"x\" ,W/" + opaque,
                false,
                "\"a,*,b\"",
                true,
                "\"x" + opaque.substring(1),
                true));
    Boolean modified =
        draw(
            headers,
            "If-Modified-Since",
            Map.of(
                EARLIER,
                true,
                MODIFIED,
                !hasDate,
                MODIFIED_IN_ASCTIME,
                !hasDate,
                LATER,
                !hasDate,
                noDate,
                true));
    if (Boolean.FALSE.equals(matches != null ? matches : unmodified)) {
      return 412;
    }
    return Boolean.FALSE.equals(noneMatches != null ? noneMatches : modified) ? 304 : 200;
  }

  private boolean drawIfRange(List<String> headers, String etag, boolean hasDate) {
    var values = new HashMap<>(Map.of("\"x\"", false, "*", false, MODIFIED, hasDate, LATER, false));
    values.put(etag, true);
    values.put("W/" + etag.replace("W/", ""), false);
    return !Boolean.FALSE.equals(draw(headers, "If-Range", values));
  }

  /** Now and then adds one of the values, and says whether that condition holds. */
  private @Nullable Boolean draw(List<String> headers, String name, Map<String, Boolean> values) {
    if (random.nextInt(4) > 0) {
      return null;
    }
    // Tags differ from run to run, so their order may depend only on their form.
    String value =
        oneOf(
            values.keySet().stream()
                .sorted(Comparator.comparing(it -> it.replaceAll("\\w{8,}", "") + it.length()))
                .toList());
    headers.addAll(List.of(name, value));
    return values.get(value);
  }

  /** Null if no range is to be honoured. */
  private @Nullable Span drawRange(List<String> headers, int size) {
    int from = place(size);
    int count = place(size);
    var closed = new Span(from, Math.min(from + count + 1, size));
    String pair = from + "-" + (from + count);
    if (random.nextInt(5) == 0) {
      String ignored = oneOf(List.of("", "rows=1-2", "bytes=2-1", "bytes=-", "bytes=", "bytes=a-"));
      if (!ignored.isEmpty()) {
        headers.addAll(List.of("Range", ignored));
      }
      return null;
    }
    Map.Entry<String, Span> range =
        oneOf(
            List.of(
                Map.entry("bytes=" + pair, closed),
                Map.entry("Bytes=00" + pair, closed),
                Map.entry("bytes=" + size + "-, " + pair + ",", closed),
                Map.entry("bytes=" + pair + ",0-", from < size ? closed : new Span(0, size)),
                Map.entry("bytes=" + from + "-", new Span(from, size)),
                Map.entry("bytes=" + from + "-" + HUGE, new Span(from, size)),
                Map.entry("bytes=" + HUGE + "-", new Span(size, size)),
                Map.entry("bytes=-" + count, new Span(Math.max(0, size - count), size)),
                Map.entry("bytes=-" + HUGE, new Span(0, size))));
    headers.addAll(List.of("Range", range.getKey()));
    return range.getValue();
  }

  private int place(int size) {
    return random.nextBoolean()
        ? random.nextInt(size + 1)
        : oneOf(List.of(0, 1, Math.max(0, size - 1), size, size + 1));
  }

  private <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}

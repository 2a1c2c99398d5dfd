package dev.holdfast.serve.gateway;

import static dev.holdfast.serve.gateway.Site.text;
import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import okhttp3.Response;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Sends the same requests to a node and to us, twice so that the cache answers too. */
@Tag("stack")
class SameAsKuboTest {
  private static final Set<String> OURS_TO_CHOOSE =
      Set.of(
          "date",
          "expires",
          "transfer-encoding",
          "content-length",
          "x-holdfast-paid-until",
          "access-control-allow-headers",
          "access-control-allow-methods",
          "access-control-expose-headers");

  private static Stack stack;
  private static Site site;
  private static String document;

  private record Answer(int status, Map<String, List<String>> headers, String body) {}

  @BeforeAll
  static void publish() {
    stack = Stack.shared();
    var files = new HashMap<String, byte[]>();
    files.put("small.txt", text("small"));
    files.put("empty", new byte[0]);
    // Bitswap does not carry the empty block.
    stack.cluster().kubos().forEach(node -> node.blockPut(new byte[0]));
    files.put("large.bin", randomBytes(700_000));
    files.put("stored.tar", text("no tar at all"));
    files.put("żółć 100%;a+b?#.txt", text("odd name"));
    files.put("web/index.html", text("<html>index"));
    files.put("404.html", text("<html>gone"));
    files.put(
        "_redirects",
        "/old /small.txt 301\n/app/* /web/index.html 200\n/lost/* /404.html 404\n".getBytes(UTF_8));
    for (int i = 0; i < 40; i++) {
      files.put("sharded/" + i, text("entry"));
    }
    site =
        Site.paid(stack, files, "cid-version=1", "chunker=size-100000", "max-directory-links=20");
    document =
        stack.outsider().dagPut("{\"n\": 1, \"site\": {\"/\": \"%s\"}}".formatted(site.cid()));
    stack.evm().pay(document, forDays(800));
    stack.awaitPinned(document);
  }

  @Test
  void everyFormOfEveryKindOfContent() {
    var paths = new ArrayList<String>();
    Stream.of(
            "",
            "/",
            "/small.txt",
            "/empty",
            "/large.bin",
            "/stored.tar",
            "/web",
            "/web/",
            "/sharded/",
            "/sharded/7",
            "/sharded/none",
            "/none",
            "/small.txt/none",
            "/could%20not%20find",
            "/%C5%BC%C3%B3%C5%82%C4%87%20100%25;a+b%3F%23.txt")
        .map(site::path)
        .forEach(paths::add);
    paths.add("/ipfs/" + site.cidOf(stack.outsider(), "/large.bin"));
    Stream.of("", "/n", "/site/small.txt", "/none")
        .map(rest -> "/ipfs/" + document + rest)
        .forEach(paths::add);
    paths.add("/ipfs/bafkqaaa");
    var statuses = new ArrayList<Integer>();
    for (String path : paths) {
      for (String query :
          List.of(
              "",
              "?format=raw",
              "?format=car",
              "?format=car&dag-scope=entity",
              "?format=car&dag-scope=block",
              "?format=car&dag-scope=entity&entity-bytes=150000:-300000",
              "?format=car&dag-scope=wrong",
              "?format=tar",
              "?format=dag-json",
              "?format=dag-cbor",
              "?filename=%C3%A9.txt&download=true")) {
        statuses.add(compare("GET", path + query).status());
        compare("HEAD", path + query);
      }
    }
    assertThat(statuses).contains(200, 301, 400, 404);
  }

  @Test
  void headersThatChooseTheAnswer() {
    for (String path :
        List.of(
            site.path("/small.txt"),
            site.path("/large.bin"),
            site.path("/sharded/"),
            "/ipfs/" + document)) {
      String etag = compare("GET", path).headers().get("etag").getFirst();
      for (String accept :
          List.of(
              "text/html",
              "application/vnd.ipld.raw",
              "application/vnd.ipld.car; dups=y",
              "application/x-tar",
              "application/vnd.ipld.dag-json")) {
        compare("GET", path, "Accept", accept);
      }
      compare("GET", path, "If-None-Match", "\"other\"");
      assertThat(stack.gateway().get(path, "If-None-Match", "\"other\", " + etag))
          .returns(304, reply -> reply.status())
          .returns(etag, reply -> reply.header("Etag"));
    }
    assertThat(compare("GET", site.path(""), "Service-Worker", "script").status()).isEqualTo(400);
  }

  @Test
  void subdomainsWithTheirRedirectsFile() {
    Map.of(
            "/",
            200,
            "/small.txt",
            200,
            "/web",
            301,
            "/web/",
            200,
            "/old",
            301,
            "/app/deep",
            200,
            "/lost/page",
            404,
            "/none",
            404,
            "/v1/pins",
            404)
        .forEach(
            (path, status) -> {
              for (int round = 0; round < 2; round++) {
                Answer theirs =
                    ask(kubo(), "GET", path, "Host", site.cid() + ".ipfs.localhost:8080");
                Answer ours =
                    ask(
                        stack.gateway(),
                        "GET",
                        path,
                        "Host",
                        site.cid() + ".ipfs.holdfast.localhost:81");
                assertThat(ours)
                    .as(path)
                    .isEqualTo(
                        new Answer(
                            status,
                            theirs.headers(),
                            theirs
                                .body()
                                .replace("//localhost:8080/", "//holdfast.localhost:81/")));
              }
            });
  }

  private static Http kubo() {
    return stack.cluster().kubos().getFirst().gateway();
  }

  private static Answer compare(String method, String target, String... headers) {
    Answer theirs = ask(kubo(), method, target, headers);
    for (int round = 0; round < 2; round++) {
      Answer ours = ask(stack.gateway(), method, target, headers);
      String request = method + " " + target + " " + List.of(headers);
      assertThat(ours.status()).as(request).isEqualTo(theirs.status());
      assertThat(ours.headers()).as(request).isEqualTo(theirs.headers());
      assertThat(ours.body().equals(theirs.body())).as("same body for " + request).isTrue();
    }
    return theirs;
  }

  private static Answer ask(Http origin, String method, String target, String... headers) {
    try (Response response = origin.open(method, target, null, headers)) {
      var kept = new TreeMap<>(response.headers().toMultimap());
      kept.keySet().removeAll(OURS_TO_CHOOSE);
      String body = new String(response.body().bytes(), ISO_8859_1);
      if (target.contains("format=tar") || List.of(headers).contains("application/x-tar")) {
        // A tar's records carry the time at which it was made, and a checksum over that.
        body = body.replaceAll("[0-7]{11}\0[0-7]{6}\0 ", "");
      }
      // Whether the length of a generated answer is known ahead depends on buffers.
      if (method.equals("HEAD") && response.header("Accept-Ranges", "").equals("bytes")) {
        kept.put("content-length", response.headers("Content-Length"));
      }
      return new Answer(response.code(), kept, body);
    } catch (IOException e) {
      throw new UncheckedIOException(method + " " + target, e);
    }
  }
}

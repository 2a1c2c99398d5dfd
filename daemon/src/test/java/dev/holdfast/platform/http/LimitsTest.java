package dev.holdfast.platform.http;

import static dev.holdfast.platform.http.LimitClass.API;
import static dev.holdfast.platform.http.Listening.connect;
import static dev.holdfast.platform.http.Listening.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.holdfast.platform.config.ConfigException;
import dev.holdfast.platform.runtime.Lifecycle;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.proof.receipt.ReceiptRoutes;
import dev.holdfast.serve.quote.QuoteRoutes;
import dev.holdfast.serve.signin.SignInRoutes;
import dev.holdfast.serve.upload.Uploads;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Ports;
import dev.holdfast.testchain.Reply;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import okhttp3.RequestBody;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class LimitsTest {
  private static final String FORWARDED = "X-Forwarded-For";

  private final Lifecycle lifecycle = new Lifecycle();
  private final CompletableFuture<Boolean> downloadWasCut = new CompletableFuture<>();

  @AfterEach
  void stop() {
    lifecycle.close();
  }

  private Http listen(String yaml) {
    int port = Ports.assign(Directories.scratch("limits"), "api");
    var settings =
        Listening.settings(
            "listen: " + port + "\n" + yaml,
            api ->
                ApiSettings.read(
                    api,
                    Uploads.LIMIT,
                    SignInRoutes.LIMIT,
                    ReceiptRoutes.LIMIT,
                    QuoteRoutes.LIMIT));
    lifecycle.start(HttpServer.api(settings, new RateLimits(settings), List.of(this::routes)));
    return new Http(Ports.url(port));
  }

  private void routes(Router routes) {
    Handler who = request -> request.result(ClientAddress.of(request).key());
    routes.get("/who", API, who);
    routes.get("/v1/quote", QuoteRoutes.LIMIT, who);
    routes.get("/v1/content/{cid}/receipt", ReceiptRoutes.LIMIT, who);
    routes.post("/own", new LimitClass("own", 1), who);
    routes.post(
        "/v1/auth/tokens",
        SignInRoutes.LIMIT,
        request -> request.result("" + request.bodyAsBytes().length));
    routes.streaming(
        HandlerType.POST,
        "/v1/car",
        Uploads.LIMIT,
        request ->
            request.result(
                "" + request.bodyInputStream().transferTo(OutputStream.nullOutputStream())));
    routes.add(
        HandlerType.OPTIONS, "/v1/uploads", API, request -> request.header("Tus-Version", "1.0.0"));
    routes.get(
        "/late",
        API,
        request -> {
          Pause.of(Duration.ofMillis(2500));
          request.result("at last");
        });
    routes.get(
        "/endless",
        API,
        request -> {
          try {
            while (true) {
              request.res().getOutputStream().write(new byte[1 << 16]);
            }
          } catch (IOException e) {
            downloadWasCut.complete(true);
          }
        });
  }

  private static Reply post(Http http, String path, int bytes) {
    return http.send("POST", path, RequestBody.create(new byte[bytes]));
  }

  @Test
  void eachKindOfRequestHasItsOwnAllowance() {
    Http http =
        listen(
            "limit_loopback: true\nrate_limits: {api: 2, uploads: 1, sign_in: 1, receipts: 1, quotes: 1}");
    for (int status : List.of(200, 429)) {
      assertThat(post(http, "/v1/car", 1).status()).isEqualTo(status);
      assertThat(post(http, "/v1/auth/tokens", 1).status()).isEqualTo(status);
      assertThat(http.get("/v1/content/x/receipt").status()).isEqualTo(status);
      assertThat(http.get("/v1/quote?cid=x").status()).isEqualTo(status);
      assertThat(http.get("/v1/quote?bytes=1").status()).isEqualTo(200);
    }
    Reply refused = http.get("/who");
    assertThat(refused.json().at("/error/reason").asString()).isEqualTo("RATE_LIMITED");
    assertThat(Integer.parseInt(refused.header("Retry-After"))).isBetween(1, 30);
    assertThat(refused.header("Access-Control-Allow-Origin")).isEqualTo("*");
  }

  @Test
  void noSpellingOfARequestEvadesItsRoutesClass() {
    Http http = listen("limit_loopback: true\nrate_limits: {quotes: 1}");
    assertThat(http.get("/own/", "X-HTTP-Method-Override", "POST").status()).isEqualTo(200);
    assertThat(post(http, "/own", 1).text()).contains("1 such requests a minute (own)");
    assertThat(http.get("/v1/quote/?%63id=x").status()).isEqualTo(200);
    assertThat(http.send("HEAD", "/v1/quote?cid=x", null).status()).isEqualTo(429);
  }

  @Test
  void loopbackIsExemptAndAStrangersForwardedAddressIsIgnored() {
    Http http = listen("rate_limits: {api: 1}");
    for (int i = 0; i < 3; i++) {
      assertThat(http.get("/who", FORWARDED, "192.0.2.1").text()).isEqualTo("127.0.0.1");
    }
  }

  @Test
  void behindATrustedProxyEachCallerIsLimited() {
    Http http = listen("rate_limits: {api: 1}\ntrusted_proxies: [127.0.0.1, 10.0.0.0/8]");
    assertThat(http.get("/who", FORWARDED, "198.51.100.9, 192.0.2.1:4711, 10.1.2.3").text())
        .isEqualTo("192.0.2.1");
    assertThat(http.get("/who", FORWARDED, "198.51.100.8, 192.0.2.1").status()).isEqualTo(429);
    assertThat(http.get("/who", FORWARDED, "[2001:db8::1]:80").text())
        .isEqualTo("2001:db8:0:0::/64");
    assertThat(http.get("/who", FORWARDED, "2001:db8::ffff:2").status()).isEqualTo(429);
    assertThat(http.get("/who", FORWARDED, "127.0.0.1").status()).isEqualTo(200);
    assertThat(http.get("/who", FORWARDED, "unknown").status()).isEqualTo(429);
    assertThat(http.get("/who").status()).isEqualTo(200);
  }

  @Test
  void badSettingsNameTheFix() {
    for (String proxy : List.of("proxy.example", "10.0.0.0/33", "10.1")) {
      assertThatThrownBy(() -> listen("trusted_proxies: " + proxy))
          .isInstanceOf(ConfigException.class)
          .hasMessageContaining("10.0.0.0/8");
    }
    assertThatThrownBy(() -> listen("rate_limits: {api: 0}")).hasMessageContaining("or off");
  }

  @Test
  void onlyUploadsTakeLargeBodies() throws IOException {
    Http http = listen("");
    assertThat(post(http, "/v1/car", 3 << 20).text()).isEqualTo("" + (3 << 20));
    assertThat(post(http, "/v1/auth/tokens", 1 << 20).status()).isEqualTo(200);
    String head = "POST /v1/auth/tokens HTTP/1.1\r\nHost: x\r\nConnection: close\r\n";
    for (String rest :
        List.of(
            "Content-Length: 1048577\r\n\r\n",
            "Transfer-Encoding: chunked\r\n\r\n100001\r\n"
                + "x".repeat(0x100001)
                + "\r\n0\r\n\r\n")) {
      try (Socket socket = connect(http.url())) {
        write(socket, head + rest);
        assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8)).endsWith("413");
      }
    }
    assertThat(http.get("/who", "X-Long", "x".repeat(9000)).text()).contains("8 KiB");
  }

  @Test
  void slowClientsAreCutOffAndSlowRoutesAreNot() throws Exception {
    Http http = listen("client_timeout: 1s");
    try (Socket head = connect(http.url());
        Socket body = connect(http.url());
        Socket download = connect(http.url())) {
      write(head, "GET /who HTTP/1.1\r\nX-Slow: ");
      write(body, "POST /v1/car HTTP/1.1\r\nHost: x\r\nContent-Length: 99999\r\n\r\n");
      write(download, "GET /endless HTTP/1.1\r\nHost: x\r\n\r\n");
      var late = CompletableFuture.supplyAsync(() -> http.get("/late").text());
      await()
          .atMost(Duration.ofSeconds(30))
          .until(() -> List.of(trickles(head), trickles(body)), open -> !open.contains(true));
      assertThat(downloadWasCut.get(30, TimeUnit.SECONDS)).isTrue();
      assertThat(late.get(30, TimeUnit.SECONDS)).isEqualTo("at last");
    }
  }

  private static boolean trickles(Socket socket) {
    try {
      write(socket, "x");
      return true;
    } catch (IOException closed) {
      return false;
    }
  }

  @Test
  void oneAddressHoldsOnlySoManyConnections() throws IOException {
    Http http = listen("limit_loopback: true\nconnections_per_address: 1");
    try (Socket first = connect(http.url())) {
      write(first, "GET /who HTTP/1.1\r\nHost: x\r\n\r\n");
      assertThat(first.getInputStream().read()).isEqualTo('H');
      try (Socket second = connect(http.url())) {
        second.setSoTimeout(10_000);
        assertThat(second.getInputStream().read()).isEqualTo(-1);
      }
    }
    await().ignoreExceptions().until(() -> http.get("/who").status() == 200);
  }

  @Test
  void aPageMaySendTokensAndSpeakTus() {
    Http http = listen("");
    Reply preflight =
        http.send(
            "OPTIONS",
            "/v1/uploads/1",
            null,
            "Origin",
            "https://app.example",
            "Access-Control-Request-Method",
            "PATCH",
            "Access-Control-Request-Headers",
            "authorization,upload-offset");
    assertThat(preflight.status()).isEqualTo(204);
    assertThat(preflight.header("Access-Control-Allow-Methods")).contains("PATCH", "DELETE");
    assertThat(preflight.header("Access-Control-Allow-Headers"))
        .contains("authorization", "upload-offset");
    Reply discovery = http.send("OPTIONS", "/v1/uploads", null, "Origin", "https://app.example");
    assertThat(discovery.header("Tus-Version")).isEqualTo("1.0.0");
    assertThat(discovery.header("Access-Control-Expose-Headers")).isEqualTo("*");
  }
}

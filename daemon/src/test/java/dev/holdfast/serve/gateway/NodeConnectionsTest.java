package dev.holdfast.serve.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.holdfast.testchain.Command;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import okhttp3.HttpUrl;
import org.eclipse.jetty.http.HttpField;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Kubo cannot be made to do on cue. The other tests of this package have it answer. */
class NodeConnectionsTest {
  private static final String CHUNKED =
      "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nab\r\n";
  private static final String PLAIN = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nab";

  private final ServerSocket server = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
  private final HttpUrl url = HttpUrl.get("http://127.0.0.1:" + server.getLocalPort());
  private final NodeConnections node = new NodeConnections(url, Duration.ZERO, () -> null);

  NodeConnectionsTest() throws IOException {}

  @AfterEach
  void stop() throws IOException {
    server.close();
  }

  @Test
  void aConnectionIsKeptAndReplacedOnceTheNodeHasClosedIt() throws Exception {
    answer(CHUNKED + "1\r\nc\r\n0\r\n\r\n", PLAIN);
    assertThat(get(node)).isEqualTo("abc");
    assertThat(get(node)).isEqualTo("ab");

    answer("HTTP/1.1 200 OK\r\nConnection: close\r\n\r\nto the end");
    assertThat(get(node)).isEqualTo("to the end");
  }

  @Test
  void aLongAnswerComesWholeAndLeavesItsConnectionUsable() throws Exception {
    String body =
        IntStream.range(0, 1_500_000).mapToObj(Integer::toString).collect(Collectors.joining(" "));
    answer("HTTP/1.1 200 OK\r\nContent-Length: " + body.length() + "\r\n\r\n" + body, PLAIN);

    assertThat(get(node).equals(body)).isTrue();
    assertThat(get(node)).isEqualTo("ab");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "SSH-2.0\r\n\r\n",
        "HTTP/1.1 200 OK\r\nContent-",
        "HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nab",
        CHUNKED,
        CHUNKED + "zz\r\n",
        CHUNKED + "0\r\nX-Stream-Error: lost a block\r\n\r\n"
      })
  void anAnswerThatIsNotWholeFails(String reply) {
    answer(reply);
    assertThatThrownBy(() -> get(node)).isInstanceOf(IOException.class);
  }

  @Test
  void aSweepEndsTheWaitForASilentNode() {
    var asking = new FutureTask<>(() -> get(node));
    Thread.startVirtualThread(asking);

    await()
        .until(
            () -> {
              node.sweep();
              return asking.isDone();
            });
    assertThatThrownBy(asking::get).hasCauseInstanceOf(ClosedChannelException.class);
  }

  @Test
  void tlsWorksAndChecksTheName(@TempDir Path folder) throws Exception {
    SSLContext tls = selfSigned(folder, "ip:127.0.0.1");
    var https = HttpsServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    https.setHttpsConfigurator(new HttpsConfigurator(tls));
    https.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write("x".repeat(200_000).getBytes(UTF_8));
          exchange.close();
        });
    https.start();
    try {
      Supplier<SSLSocketFactory> sockets = tls::getSocketFactory;
      HttpUrl named = HttpUrl.get("https://127.0.0.1:" + https.getAddress().getPort());
      HttpUrl other = named.newBuilder().host("localhost").build();
      var secure = new NodeConnections(named, Duration.ZERO, sockets);

      assertThat(get(secure) + get(secure)).isEqualTo("x".repeat(400_000));
      assertThatThrownBy(() -> get(new NodeConnections(other, Duration.ZERO, sockets)))
          .isInstanceOf(SSLHandshakeException.class);
    } finally {
      https.stop(0);
    }
  }

  private static SSLContext selfSigned(Path folder, String name) throws Exception {
    Path file = folder.resolve("keys.p12");
    Command.of(Path.of(System.getProperty("java.home"), "bin", "keytool"), "-genkeypair")
        .with(
            "-keyalg",
            "EC",
            "-dname",
            "CN=node",
            "-ext",
            "san=" + name,
            "-keystore",
            file,
            "-storepass",
            "secret")
        .run(folder.resolve("log"));
    var store = KeyStore.getInstance(file.toFile(), "secret".toCharArray());
    var keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, "secret".toCharArray());
    var trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    var tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return tls;
  }

  private static String get(NodeConnections node) throws IOException {
    try (NodeReply reply = node.send("GET", "/", List.of(new HttpField("Host", "node")))) {
      return reply.source().readUtf8();
    }
  }

  /** Takes one connection, answers a request with each of these, and closes it. */
  private void answer(String... replies) {
    Thread.startVirtualThread(
        new FutureTask<>(
            () -> {
              try (Socket client = server.accept()) {
                var lines =
                    new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
                for (String reply : replies) {
                  var _ = lines.lines().filter(String::isEmpty).findFirst();
                  client.getOutputStream().write(reply.getBytes(UTF_8));
                }
              }
              return null;
            }));
  }
}

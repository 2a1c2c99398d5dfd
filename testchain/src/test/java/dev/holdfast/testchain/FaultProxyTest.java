package dev.holdfast.testchain;

import static dev.holdfast.testchain.FaultProxy.any;
import static dev.holdfast.testchain.FaultProxy.path;
import static dev.holdfast.testchain.FaultProxy.rpc;
import static dev.holdfast.testchain.Samples.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import okhttp3.RequestBody;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class FaultProxyTest {
  private final Stack stack = Stack.sharedParts();

  @Test
  void refusesAsOftenAsToldAndCounts() {
    try (var proxy = FaultProxy.before(stack.anvil().url())) {
      var fault = proxy.when(rpc("eth_chainId")).times(1).refuse(429, "slow", "Retry-After", "2");

      assertThat(call(proxy, "eth_blockNumber").status()).isEqualTo(200);
      assertThat(call(proxy, "eth_chainId").header("Retry-After")).isEqualTo("2");
      assertThat(call(proxy, "eth_chainId").text()).contains("0x7a69");
      assertThat(fault.hits()).isEqualTo(1);
      assertThat(proxy.count(rpc("eth_chainId"))).isEqualTo(2);
    }
  }

  @Test
  void rewritesAndDelays() {
    try (var proxy = FaultProxy.before(stack.anvil().url())) {
      proxy.when(any()).times(1).rewriteReply((_, body) -> body.replace("0x7a69", "0x1"));
      proxy.when(any()).times(1).rewriteRequest(call -> call.body().replace("x_y", "eth_chainId"));
      proxy.when(any()).delay(Duration.ofMillis(200));

      assertThat(call(proxy, "eth_chainId").text()).contains("\"0x1\"");
      assertThat(call(proxy, "x_y").text()).contains("0x7a69");
      Instant asked = Instant.now();
      call(proxy, "eth_chainId");
      assertThat(Instant.now()).isAfter(asked.plusMillis(200));
    }
  }

  @Test
  void anInterceptorEditsAResultOrRefusesAndTheNodesErrorsPass() {
    try (var proxy = FaultProxy.before(stack.anvil().url())) {
      var edit = proxy.when(any()).intercept((params, node) -> params.arrayNode().add(node.get()));
      proxy
          .when(any())
          .intercept(
              (_, _) -> {
                throw new RpcInterceptor.Refusal(-32005, "behind");
              });

      assertThat(call(proxy, "eth_chainId").text()).contains("\"result\":[\"0x7a69\"]");
      assertThat(call(proxy, "x_y").text()).contains("-32601").doesNotContain("result");
      proxy.heal(edit);
      assertThat(call(proxy, "eth_chainId").text()).contains("-32005", "behind");
    }
  }

  @Test
  void aLostReplyHasItsEffectAndACutRequestHasNone() {
    String cid = stack.outsider().add(randomBytes(100), "pin=false");
    try (var proxy = FaultProxy.before(stack.outsider().rpcUrl())) {
      proxy.when(any()).cut();
      assertThatThrownBy(() -> kubo(proxy, "pin/add", cid))
          .isInstanceOf(UncheckedIOException.class);
      assertThat(stack.outsider().pins()).doesNotContain(cid);

      proxy.heal();
      proxy.when(any()).loseReply();
      assertThatThrownBy(() -> kubo(proxy, "pin/add", cid))
          .isInstanceOf(UncheckedIOException.class);
      assertThat(stack.outsider().pins()).contains(cid);
    }
  }

  @Test
  void aCutReplyNeverLooksComplete() {
    String cid = stack.outsider().add(randomBytes(500_000));
    try (var proxy = FaultProxy.before(stack.outsider().rpcUrl())) {
      assertThat(kubo(proxy, "cat", cid).body()).hasSize(500_000);

      proxy.when(path("/api/v0/cat")).cutReplyAfter(1000);

      assertThatThrownBy(() -> kubo(proxy, "cat", cid)).isInstanceOf(UncheckedIOException.class);
    }
  }

  @Test
  void passesTheTrailerInWhichKuboReportsALateFailure() {
    String leaf = stack.outsider().blockPut(randomBytes(100));
    String root = stack.outsider().dagPut("[{\"/\": \"" + leaf + "\"}]");
    stack.outsider().call("block/rm", "arg=" + leaf);
    try (var proxy = FaultProxy.before(stack.outsider().rpcUrl())) {
      Reply export = kubo(proxy, "dag/export", root + "&offline=true");

      assertThat(export.status()).isEqualTo(200);
      assertThat(export.header("X-Stream-Error")).isNotEmpty();
    }
  }

  @Test
  void passesALargeSignedUpload() {
    byte[] content = randomBytes(3 << 20);
    try (var proxy = FaultProxy.before(stack.s3().url());
        var s3 = S3Server.clientOf(URI.create(proxy.url()))) {
      s3.putObject(
          request -> request.bucket(S3Server.BUCKET).key("signed"),
          software.amazon.awssdk.core.sync.RequestBody.fromBytes(content));

      assertThat(s3.headObject(r -> r.bucket(S3Server.BUCKET).key("signed")).contentLength())
          .isEqualTo(content.length);
      assertThat(stack.s3().read("signed")).isEqualTo(content);
    }
  }

  private static Reply call(FaultProxy proxy, String method) {
    var request = Map.of("jsonrpc", "2.0", "id", 1, "method", method, "params", List.of());
    return new Http(proxy.url()).post("/", request);
  }

  private static Reply kubo(FaultProxy proxy, String command, String argument) {
    return new Http(proxy.url())
        .send("POST", "/api/v0/" + command + "?arg=" + argument, RequestBody.EMPTY);
  }
}

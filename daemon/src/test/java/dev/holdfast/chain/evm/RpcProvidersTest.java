package dev.holdfast.chain.evm;

import static dev.holdfast.chain.evm.EvmFollowerTest.widerThan;
import static dev.holdfast.testchain.FaultProxy.any;
import static dev.holdfast.testchain.FaultProxy.rpc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.holdfast.chain.rpc.HttpRpc;
import dev.holdfast.chain.rpc.RateLimited;
import dev.holdfast.chain.rpc.RpcUrl;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** Several providers, their limits and their failures. */
@Tag("stack")
class RpcProvidersTest {
  private record Refusal(int status, String body) {
    Refusal(int status, int code, String message) {
      this(status, FollowedRegistry.error(code, message));
    }
  }

  /** In the words that providers are reported to use. */
  private static final List<Refusal> RANGE_REFUSALS =
      List.of(
          new Refusal(200, -32005, "more than 10000 results. Try with this block range [0x1,0x9]"),
          new Refusal(200, -32602, "range 20000 exceeds limit of 10000"),
          new Refusal(400, -32600, "this block range should work: [0x1, 0xa]"),
          new Refusal(413, -32614, "eth_getLogs is limited to a 10,000 range"),
          new Refusal(403, "eth_getLogs is limited to a 10,000 range"),
          new Refusal(200, -32600, "block range is too wide"),
          new Refusal(200, -32600, "query exceeds max results"),
          new Refusal(200, -32602, "Block range limit exceeded"),
          new Refusal(200, -32005, "please limit the query to at most 1000 blocks"),
          new Refusal(200, -32047, "Max range: 800"),
          new Refusal(200, -32701, "exceed maximum block range: 50000"),
          new Refusal(200, -32000, "logs matched by query exceeds limit of 10000"),
          new Refusal(200, "{\"error\":\"block range too large\"}"),
          new Refusal(503, -32011, "no backend is currently healthy"),
          new Refusal(500, "backend response too large"),
          new Refusal(400, 35, "ranges over 10000 blocks are not supported"),
          new Refusal(200, -1, "words that nobody has seen before"),
          new Refusal(504, "Gateway Timeout"));

  private final FollowedRegistry rig = new FollowedRegistry();

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void anyRefusalOfARangeShrinksIt() {
    rig.anvil.mine(25);
    rig.pay(1);
    for (Refusal refusal : RANGE_REFUSALS) {
      rig.proxy.heal();
      var fault = rig.proxy.when(widerThan(10)).refuse(refusal.status(), refusal.body());
      rig.restart();
      rig.chain.rescan(rig.store);

      assertThat(rig.follow().progress().cursor()).as(refusal.body()).isEqualTo(rig.anvil.head());
      assertThat(fault.hits()).as(refusal.body()).isBetween(1L, 5L);
    }
    assertThat(rig.amounts()).containsExactly(1L);
  }

  @Test
  void aRangeGrowsAgainOnceTheLimitIsGone() {
    rig.proxy
        .when(widerThan(2))
        .answer(_ -> FollowedRegistry.error(-32600, "block range is too wide"));
    rig.anvil.mine(10);
    rig.pay(1);
    rig.follow();
    rig.proxy.heal();
    rig.anvil.mine(200);
    rig.pay(2);
    long wide = rig.proxy.count(widerThan(30));

    assertThat(rig.follow().payments()).isEqualTo(2);
    assertThat(rig.proxy.count(widerThan(30))).isGreaterThan(wide);
  }

  @Test
  void rateLimitsAndNodesThatLackBlocksShrinkNothing() {
    rig.anvil.mine(25);
    rig.pay(1);
    for (Refusal refusal :
        List.of(
            new Refusal(429, "slow down"),
            new Refusal(200, 429, "exceeded its compute units per second capacity"),
            new Refusal(200, -32005, "project ID request rate exceeded"),
            new Refusal(200, -32602, "block range extends beyond current head block"),
            new Refusal(200, 4444, "pruned history unavailable"))) {
      rig.proxy.when(rpc("eth_getLogs")).times(2).refuse(refusal.status(), refusal.body());
    }

    assertThat(rig.followThroughFaults().payments()).isEqualTo(1);
    assertThat(rig.proxy.count(widerThan(25)))
        .isEqualTo(rig.proxy.count(rpc("eth_getLogs")))
        .isEqualTo(11);
  }

  @Test
  void retryAfterIsObeyed() {
    rig.proxy.when(any()).times(1).refuse(429, "slow down", "Retry-After", "30");
    assertThatThrownBy(rig.follower::step).isInstanceOf(RateLimited.class);
    rig.clock.skip(Duration.ofSeconds(29));
    assertThatThrownBy(rig.follower::step).hasMessageContaining("limiting our rate");
    assertThat(rig.proxy.count(any())).isEqualTo(1);

    rig.clock.skip(Duration.ofSeconds(1));
    assertThat(rig.follow().error()).isNull();
  }

  @Test
  void aProviderOnAnotherChainIsNeverRead() {
    rig.pay(1);
    rig.proxy.when(rpc("eth_chainId")).answer(_ -> "{\"result\":\"0x5\"}");
    assertThatThrownBy(rig.follower::step).hasMessageContaining("is on chain 5, not 31337");

    rig.useSpare();
    assertThat(rig.follow().payments()).isEqualTo(1);
    assertThat(rig.proxy.count(rpc("eth_chainId").negate())).isZero();
  }

  @Test
  void aFailingProviderIsReplacedWithinTheSameStep() {
    rig.useSpare();
    rig.pay(1);
    rig.proxy.when(rpc("eth_getLogs")).refuse(502, "<html>Bad Gateway</html>");
    assertThat(rig.follow().payments()).isEqualTo(1);

    rig.proxy.heal();
    rig.spare.when(any()).cut();
    rig.pay(2);
    assertThat(rig.follow().payments()).isEqualTo(2);
  }

  @Test
  void aBreakerRestsAProviderThatKeepsFailing() {
    rig.proxy.when(any()).refuse(502, "Bad Gateway");
    for (int i = 0; i < 20; i++) {
      assertThatThrownBy(rig.follower::step).hasMessageContaining("HTTP 502");
    }
    assertThat(rig.proxy.count(any())).isEqualTo(5);
    assertThat(rig.state().error()).contains("HTTP 502");

    rig.proxy.heal();
    rig.clock.skip(Duration.ofSeconds(2));
    assertThat(rig.follow().error()).isNull();
  }

  @Test
  void aProviderThatHangsTimesOut() {
    rig.proxy.when(any()).delay(Duration.ofSeconds(5));
    var rpc = new HttpRpc(RpcUrl.parse(rig.proxy.url()), Duration.ofMillis(100));
    assertThatThrownBy(new EvmNode(rpc)::head).hasMessageContaining("in time");
  }

  @Test
  void keysInUrlsReachNeitherTheLogNorTheStatus() {
    String url = rig.proxy.url().replace("//", "//user:SECRET-A@") + "/v3/SECRET-B?key=SECRET-C";
    rig.set("rpc", List.of(url, url));
    var log = new ListAppender<ILoggingEvent>();
    var logger = (Logger) LoggerFactory.getLogger("dev.holdfast.chain");
    log.start();
    logger.addAppender(log);
    String echo = "SECRET-A, SECRET-B and SECRET-C are not valid at " + url;
    try {
      for (Refusal refusal :
          List.of(new Refusal(401, echo), new Refusal(200, -32000, echo), new Refusal(200, echo))) {
        rig.proxy.heal();
        rig.proxy.when(any()).refuse(refusal.status(), refusal.body());
        Throwable failure = catchThrowable(rig.follower::step);
        assertThat(failure).hasNoCause().hasMessageNotContaining("SECRET");
        assertThat(rig.state().error()).contains("127.0.0.1").doesNotContain("SECRET");
      }
    } finally {
      logger.detachAppender(log);
    }
    assertThat(log.list).isNotEmpty().noneMatch(it -> it.getFormattedMessage().contains("SECRET"));
    assertThat(RpcUrl.parse("https://secret.base.example.org/x")).hasToString("example.org");
  }
}

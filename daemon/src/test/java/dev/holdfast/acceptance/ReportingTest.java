package dev.holdfast.acceptance;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static dev.holdfast.testchain.Term.forSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.balance.Wallet;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.serve.eventstream.Subscriber;
import dev.holdfast.serve.signin.Scope;
import dev.holdfast.serve.signin.Tokens;
import dev.holdfast.serve.webhook.Receiver;
import dev.holdfast.serve.webhook.Receiver.Call;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

/** What an operator's other systems see of a daemon: metrics, webhooks, the stream and the log. */
@Tag("stack")
class ReportingTest {
  private static final String URL_KEY = "key-in-the-url";

  private final Stack stack = Stack.shared();
  private final String secret = Receiver.newSecret();

  @Test
  void aSecondDaemonReportsAllThatHappensOnTheirDatabase() throws IOException {
    try (var receiver = new Receiver();
        var broken = new Receiver();
        Daemon daemon = stack.newDaemon()) {
      broken.answer(_ -> 500);
      daemon
          .config()
          .set("log.format", "json")
          .set("metrics.interval", "1s")
          .set("metrics.allow", List.of("127.0.0.1", "192.0.2.0/24"))
          .set("api.trusted_proxies", List.of("127.0.0.1"))
          .set("webhooks.app", Map.of("url", receiver.url(), "secret", secret))
          .set("webhooks.broken", Map.of("url", broken.url() + "/" + URL_KEY, "secret", secret));
      daemon.start();

      String atStart = daemon.api().get("/metrics").orFail().text();
      assertThat(daemon.api().get("/metrics", "X-Forwarded-For", "192.0.2.9").status())
          .isEqualTo(200);
      assertThat(daemon.api().get("/metrics", "X-Forwarded-For", "198.51.100.9").status())
          .isEqualTo(403);
      assertThat(daemon.api().get("/metrics", "X-Real-IP", "198.51.100.9").status()).isEqualTo(403);

      deliversAllSixTypes(daemon, receiver);
      awaitPositive(daemon, "holdfast_webhook_oldest_seconds{webhook=\"broken\"}");
      awaitPositive(daemon, "holdfast_operator_gas{chain=\"anvil\"}");
      awaitPositive(daemon, "holdfast_operator_gas{chain=\"solana\"}");

      try (var stream = new Subscriber(daemon.api().http(), "")) {
        daemon.stop();
        assertThat(stream.ends()).isTrue();
      }
      String log = Files.readString(daemon.log());
      assertThat(log).doesNotContain(URL_KEY, secret.substring(6), "did not stop in time");
      var mapper = new JsonMapper();
      assertThat(log.lines().filter(line -> !line.startsWith("Picked up ")).map(mapper::readTree))
          .extracting(line -> line.path("message").asString())
          .contains("Webhook broken will be tried again: it answered 500");
      holdsEverySeriesThatIsNamed(atStart);
    }
  }

  private static void holdsEverySeriesThatIsNamed(String scrape) throws IOException {
    List<String> exported = scrape.lines().map(line -> line.split("[{ ]", 2)[0]).toList();
    for (String file :
        List.of(
            "systemd/monitoring/alerts.yml",
            "systemd/monitoring/dashboard.json",
            "docs/operating/monitoring.md",
            "docs/operating/alerts.md")) {
      List<String> named =
          Pattern.compile("\\b(holdfast|jvm|process|hikaricp)_[a-z_]+[a-z]\\b")
              .matcher(Files.readString(Directories.checkout().resolve(file)))
              .results()
              .map(MatchResult::group)
              .toList();
      assertThat(named).as(file).isNotEmpty().isSubsetOf(exported);
    }
  }

  private void deliversAllSixTypes(Daemon daemon, Receiver receiver) {
    String unpaid = add();
    String kept = add();
    String brief = add();
    Evm.Payment tooSmall = stack.evm().pay(unpaid, BigInteger.ONE);
    Evm.Payment payment = stack.evm().pay(kept, forDays(1));
    stack.evm().pay(brief, forSeconds(5));
    String hash = HexFormat.of().formatHex(randomBytes(32));
    String pdf = issueCertificate(hash);

    Call pinned = await(daemon, receiver, "pinned", kept);
    Call expiring = await(daemon, receiver, "expiring", kept);
    assertThat(List.of(data(pinned, "paidUntil"), data(expiring, "paidUntil")))
        .containsOnly(payment.time().plus(Duration.ofDays(1)).toString());
    assertThat(data(await(daemon, receiver, "failed", unpaid), "reasonCode"))
        .isEqualTo("UNDERPAID");
    assertThat(data(await(daemon, receiver, "expired", brief), "state")).isEqualTo("expired");
    assertThat(data(await(daemon, receiver, "certificate", pdf), "hash")).endsWith(hash);
    assertThat(await(daemon, receiver, "refunded", unpaid).json().get("data"))
        .isEqualTo(stack.api().get("/v1/payments/anvil/" + tooSmall.id()).json());

    try (var stream = new Subscriber(stack.api().http(), "after=0&cid=" + kept)) {
      assertThat(stream.next(2))
          .extracting(Subscriber.Message::json)
          .containsExactly(pinned.json(), expiring.json());
    }
  }

  private String add() {
    return stack.outsider().add(randomBytes(100), "cid-version=1");
  }

  private String issueCertificate(String hash) {
    String token =
        new Tokens(Rows.mappingRecords(Jdbi.create(stack.database())), Clock.systemUTC())
            .issue(
                new Wallet("0x" + "2".repeat(40)),
                Set.of(Scope.ISSUER),
                Instant.now().plusSeconds(3600),
                "")
            .token();
    return stack
        .api()
        .http()
        .post(
            "/v1/certificates",
            Map.of("hash", hash, "type", "Report"),
            "Authorization",
            "Bearer " + token)
        .orFail()
        .json()
        .get("cid")
        .asString();
  }

  private Call await(Daemon daemon, Receiver receiver, String type, String cid) {
    Call call =
        daemon
            .await(
                type + " of " + cid,
                () ->
                    receiver.calls().stream()
                        .filter(it -> it.json().get("type").asString().equals(type))
                        .filter(it -> data(it, "cid").equals(cid))
                        .findFirst(),
                Optional::isPresent)
            .orElseThrow();
    assertThat(call.isSignedWith(secret)).isTrue();
    return call;
  }

  private static String data(Call call, String field) {
    return call.json().path("data").path(field).asString("");
  }

  private static void awaitPositive(Daemon daemon, String series) {
    daemon.await(
        series,
        () ->
            daemon
                .api()
                .get("/metrics")
                .text()
                .lines()
                .filter(it -> it.startsWith(series))
                .toList(),
        lines ->
            lines.stream().anyMatch(it -> Double.parseDouble(it.substring(series.length())) > 0));
  }
}

package dev.holdfast.serve.webhook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.holdfast.ledger.eventlog.EventLog;
import dev.holdfast.ledger.eventlog.EventType;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.http.Listening;
import dev.holdfast.platform.runtime.Lifecycle;
import dev.holdfast.platform.runtime.Loop;
import dev.holdfast.serve.eventstream.SampleEvents;
import dev.holdfast.serve.webhook.Receiver.Call;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("stack")
class CourierTest {
  private static final Database DATABASE = SampleEvents.newDatabase();

  private final Jdbi jdbi = DATABASE.jdbi();
  private final Receiver receiver = new Receiver();
  private final MeterRegistry meters = new SimpleMeterRegistry();
  private final String secret = Receiver.newSecret();
  private final String name = UUID.randomUUID().toString().substring(0, 8);

  @AfterEach
  void stop() {
    receiver.close();
  }

  @AfterAll
  static void closeDatabase() {
    DATABASE.close();
  }

  private static Webhook webhook(String name, String keys) {
    return Listening.settings("webhooks: {'%s': {%s}}".formatted(name, keys), Webhook::readAll)
        .getFirst();
  }

  /** A daemon's courier, which has had its first turn. */
  private Courier courier(String moreKeys) {
    String keys = "url: '%s/hook', secret: '%s', timeout: 5m, ".formatted(receiver.url(), secret);
    return start(webhook(name, keys + moreKeys));
  }

  private Courier start(Webhook webhook) {
    var courier = new Courier(jdbi, webhook, meters, Clock.systemUTC());
    courier.step();
    return courier;
  }

  private void letTimePass(String interval) {
    jdbi.useHandle(
        db ->
            db.execute(
                "UPDATE webhook_delivery SET due_at = due_at - ?::interval, queued_at = queued_at - ?::interval",
                interval,
                interval));
  }

  private double pending(Courier courier) {
    courier.sample();
    return meters.get("holdfast.webhook.pending").gauge().value();
  }

  @Test
  void aCallIsSignedWithEverySecretAndOnlyWantedEventsAreSent() {
    SampleEvents.append(jdbi, "from before the endpoint");
    String next = Receiver.newSecret();
    String url = receiver.url().replace("//", "//user:pass@") + "/in/?key=k";
    Courier courier =
        start(
            webhook(
                name,
                "url: '%s', secret: ['%s', '%s'], events: [Failed]".formatted(url, secret, next)));
    SampleEvents.append(jdbi, "filtered out");
    jdbi.useTransaction(
        db -> EventLog.append(db, List.of(SampleEvents.note(EventType.FAILED, "ünï\"😀"))));
    courier.step();

    assertThat(receiver.calls()).hasSize(1);
    Call call = receiver.calls().getFirst();
    assertThat(SampleEvents.text(call.json())).isEqualTo("ünï\"😀");
    assertThat(call.path()).isEqualTo("/in/?key=k");
    assertThat(call.header("authorization")).isEqualTo("Basic dXNlcjpwYXNz");
    assertThat(call.header("webhook-id")).isEqualTo("evt_" + call.json().get("id").asString());
    assertThat(List.of(secret, next)).allMatch(call::isSignedWith);
    assertThat(call.isSignedWith(Receiver.newSecret())).isFalse();
  }

  @Test
  void aFailedCallComesAgainAfterARestartWithTheSameIdAndNoRedirectIsFollowed() {
    Courier first = courier("");
    SampleEvents.append(jdbi, "once");
    for (int status : List.of(500, 307, 302, 410, 429)) {
      receiver.answer(_ -> status);
      letTimePass("1 hour");
      assertThat(first.step()).isFalse();
    }
    first.step();
    assertThat(receiver.calls()).as("the next attempt is minutes away").hasSize(5);
    assertThat(pending(first)).isEqualTo(1);

    receiver.answer(_ -> 200);
    letTimePass("1 hour");
    courier("");

    assertThat(receiver.calls()).hasSize(6).allMatch(call -> call.isSignedWith(secret));
    assertThat(
            receiver.calls().stream()
                .map(it -> it.path() + it.header("webhook-id") + it.body())
                .distinct())
        .hasSize(1);
    assertThat(pending(first)).isZero();
  }

  @Test
  void whatADeadDaemonHadInHandIsSentWhenItsLeaseEnds() {
    Courier survivor = courier("");
    SampleEvents.append(jdbi, "in hand");
    var dead =
        new Deliveries(
            jdbi, webhook(name, "url: 'http://127.0.0.1/', timeout: 5m, secret: " + secret));
    dead.queueNew();
    assertThat(dead.take(1)).hasSize(1);

    assertThat(survivor.step()).isFalse();
    letTimePass("6 minutes");
    assertThat(survivor.step()).isTrue();
  }

  @Test
  void twoDaemonsSendEachEventOnceWhileAnotherEndpointHangs() {
    var release = new CompletableFuture<Integer>();
    try (var silent = new Receiver();
        var lifecycle = new Lifecycle()) {
      silent.answer(_ -> release.join());
      Courier hanging =
          start(
              webhook(
                  name + "-silent",
                  "url: '%s', secret: '%s', timeout: 5m".formatted(silent.url(), secret)));
      for (Courier courier : List.of(hanging, courier(""), courier(""))) {
        lifecycle.start(new Loop("courier", Duration.ofMillis(10), courier));
      }
      List<String> texts = IntStream.range(0, 600).mapToObj(Integer::toString).toList();
      SampleEvents.append(jdbi, texts.toArray(String[]::new));

      await()
          .atMost(Duration.ofSeconds(60))
          .until(() -> receiver.calls().size() >= texts.size() && !silent.calls().isEmpty());
      assertThat(receiver.calls())
          .extracting(call -> SampleEvents.text(call.json()))
          .containsExactlyInAnyOrderElementsOf(texts);
    } finally {
      release.complete(500);
    }
  }

  @Test
  void anEventIsGivenUpWhenItsTimeIsOver() {
    Courier courier = courier("retry_for: 1d");
    receiver.answer(
        _ -> {
          throw new IllegalStateException("closes the connection");
        });
    SampleEvents.append(jdbi, "never");
    courier.step();
    assertThat(pending(courier)).isEqualTo(1);
    letTimePass("1 day");
    courier.step();

    assertThat(pending(courier)).isZero();
    assertThat(meters.get("holdfast.webhook.abandoned").counter().count()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "url: ftp://SECRET | hook.url: write a URL",
        "url: http://127.0.0.1/SECRET | hook.secret: missing",
        "url: http://127.0.0.1, secret: whsec_SECRET | hook.secret: write whsec_",
        "url: http://127.0.0.1, secret: whsec_SECRET! | hook.secret: write whsec_",
        "url: http://127.0.0.1, events: [paid] | hook.events: use any of [pinned, failed"
      })
  void aBadSettingIsNamedAndNotQuoted(String keys, String message) {
    assertThatThrownBy(() -> webhook("hook", keys))
        .hasMessageContaining(message)
        .hasMessageNotContaining("SECRET");
  }
}

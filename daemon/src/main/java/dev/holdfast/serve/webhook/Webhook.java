package dev.holdfast.serve.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.ledger.eventlog.EventType;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import okhttp3.Credentials;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.Request;
import okhttp3.RequestBody;

/** One of the operator's endpoints. Any part of its URL may be a secret, so only its name shows. */
public final class Webhook {
  private static final MediaType JSON = MediaType.get("application/json");

  /** Five minutes, counted in whole seconds. */
  private static final Duration LONGEST_TIMEOUT = Duration.ofMillis(300_999);

  private final String name;
  private final HttpUrl url;
  private final List<SigningSecret> secrets;
  private final List<EventType> types;
  private final Duration timeout;
  private final Duration retryFor;

  private Webhook(String name, Section section) {
    this.name = name;
    this.url = section.secret("url", Webhook::url).orElseThrow(() -> section.missing("url"));
    this.secrets = section.list("secret", SigningSecret::parse);
    this.types = section.list("events", EventType::parse);
    this.timeout =
        section
            .optional("timeout", Values.durationBetween(Duration.ofSeconds(1), LONGEST_TIMEOUT))
            .orElse(Duration.ofSeconds(15));
    this.retryFor = section.duration("retry_for", Duration.ofDays(3));
    if (secrets.isEmpty()) {
      throw section.missing("secret");
    }
  }

  /** Reads the {@code webhooks} section. */
  public static List<Webhook> readAll(Section root) {
    return root.named("webhooks").entrySet().stream()
        .map(entry -> new Webhook(entry.getKey(), entry.getValue()))
        .toList();
  }

  private static HttpUrl url(String text) {
    HttpUrl url = HttpUrl.parse(text);
    if (url == null) {
      throw new IllegalArgumentException("write a URL such as https://example.org/hooks/holdfast");
    }
    return url;
  }

  public String name() {
    return name;
  }

  Duration timeout() {
    return timeout;
  }

  Duration retryFor() {
    return retryFor;
  }

  boolean wants(EventType type) {
    return types.isEmpty() || types.contains(type);
  }

  /** Signed with every secret, so that the receiver can change its own at any time. */
  Request request(long eventId, String body, Instant now) {
    String id = "evt_" + eventId;
    long timestamp = now.getEpochSecond();
    var request =
        new Request.Builder()
            .url(url)
            .post(RequestBody.create(body.getBytes(UTF_8), JSON))
            .header("User-Agent", "Holdfast")
            .header("webhook-id", id)
            .header("webhook-timestamp", Long.toString(timestamp))
            .header(
                "webhook-signature",
                secrets.stream()
                    .map(secret -> secret.sign(id, timestamp, body))
                    .collect(Collectors.joining(" ")));
    if (!url.username().isEmpty() || !url.password().isEmpty()) {
      request.header("Authorization", Credentials.basic(url.username(), url.password(), UTF_8));
    }
    return request.build();
  }

  @Override
  public String toString() {
    return name;
  }
}

package dev.holdfast.app.cli;

import dev.holdfast.ledger.catalog.Content;
import dev.holdfast.ledger.journal.Payment;
import dev.holdfast.ledger.quote.Offer;
import dev.holdfast.ledger.quote.Quote;
import dev.holdfast.ledger.quote.Terms;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.config.Secret;
import dev.holdfast.platform.http.Json;
import dev.holdfast.platform.runtime.Outage;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tools.jackson.core.JacksonException;

/** A daemon's public API. */
final class ApiClient {
  private static final int LARGEST_REPLY = 64 << 20;

  private record PaymentPage(List<Payment> results) {}

  @Option(
      names = "--api",
      paramLabel = "URL",
      defaultValue = "${env:HOLDFAST_API:-http://127.0.0.1:8787}",
      description = "The service's API (default: $HOLDFAST_API, or else http://127.0.0.1:8787).")
  String url;

  private final OkHttpClient http =
      new OkHttpClient.Builder().readTimeout(Duration.ofSeconds(60)).build();

  Offer offer() {
    return required(get(Offer.class, "v1/config", Map.of()));
  }

  Quote quote(Map<String, String> query) {
    return required(get(Quote.class, "v1/quote", query));
  }

  Optional<Content> content(Cid cid) {
    return get(Content.class, "v1/content/" + cid, Map.of());
  }

  List<Payment> paymentsIn(String chain, String transaction) {
    var query = Map.of("chain", chain, "transaction", transaction);
    return required(get(PaymentPage.class, "v1/payments", query)).results();
  }

  /** The named chain, or the first that the service lists. */
  Terms terms(@Nullable String chain) {
    Offer offer = offer();
    if (chain == null ? offer.chains().isEmpty() : offer.unavailable().contains(chain)) {
      throw new Outage("the service cannot read its chain just now; try again shortly");
    }
    return offer.chains().stream()
        .filter(terms -> chain == null || terms.name().equalsIgnoreCase(chain))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "--chain: the service takes "
                        + offer.chains().stream().map(Terms::name).toList()));
  }

  private <T> T required(Optional<T> reply) {
    return reply.orElseThrow(
        () -> new IllegalStateException(url + " is not a Holdfast API; check --api"));
  }

  /** Empty for 404. */
  <T> Optional<T> get(Class<T> type, String path, Map<String, String> query) {
    return send(
        http, new Request.Builder(), path, query, body -> Json.MAPPER.readValue(body, type));
  }

  /** Sends content once the service agrees to take it, and waits while it is being stored. */
  <T> T upload(String path, RequestBody content, Function<byte[], T> reader) {
    return required(
        send(
            http.newBuilder()
                .writeTimeout(Duration.ofMinutes(2))
                .readTimeout(Duration.ofHours(1))
                .build(),
            new Request.Builder().header("Expect", "100-continue").post(content),
            path,
            Map.of(),
            reader));
  }

  <T> T post(String path, Secret token, RequestBody body, Class<T> type) {
    var request =
        new Request.Builder().header("Authorization", "Bearer " + token.reveal()).post(body);
    return required(
        send(http, request, path, Map.of(), reply -> Json.MAPPER.readValue(reply, type)));
  }

  private <T> Optional<T> send(
      OkHttpClient client,
      Request.Builder request,
      String path,
      Map<String, String> query,
      Function<byte[], T> reader) {
    HttpUrl base = HttpUrl.parse(url.strip());
    if (base == null) {
      throw new IllegalArgumentException("--api: write a URL such as http://127.0.0.1:8787");
    }
    HttpUrl.Builder target = base.newBuilder().addPathSegments(path);
    query.forEach(target::addQueryParameter);
    try (Response response = client.newCall(request.url(target.build()).build()).execute()) {
      byte[] body = response.body().byteStream().readNBytes(LARGEST_REPLY);
      if (response.isSuccessful()) {
        return Optional.of(reader.apply(body));
      }
      if (response.code() == 404) {
        return Optional.empty();
      }
      String details =
          Json.MAPPER
              .readTree(body)
              .path("error")
              .path("details")
              .asString("the API answered " + response.code());
      throw response.code() >= 500 || response.code() == 429
          ? new Outage(details)
          : new IllegalArgumentException(details);
    } catch (IOException e) {
      throw new Outage(
          "no service answers at " + url + "; start it, or name another with --api", e);
    } catch (JacksonException e) {
      throw new Outage(url + " did not answer as a Holdfast API does; check --api");
    }
  }
}

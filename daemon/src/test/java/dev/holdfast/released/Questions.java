package dev.holdfast.released;

import static dev.holdfast.ledger.balance.Customer.bearer;

import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.function.Function;
import java.util.stream.Stream;
import okhttp3.Response;
import tools.jackson.databind.JsonNode;

/** All that can be asked about what a daemon has stored, with this daemon's answers. */
record Questions(Daemon daemon, String token, String wallet) {
  private static final String PAST = "2020-01-01T00:00:00Z";

  /** Every list, whole and through each of its filters, and everything that is in one. */
  SequencedMap<String, JsonNode> answers(String owned, List<String> certificates) {
    var paths = new ArrayList<>(List.of("/v1/account", "/v1/auth/tokens", "/v1/status"));
    paths.addAll(List.of("/v1/certificates/stats", "/v1/certificates/config"));
    paths.addAll(
        List.of(
            "/v1/content/" + owned + "/ownership", "/v1/content/" + owned + "/receipt?nonce=kept"));
    paths.addAll(List.of("/v1/config", "/v1/quote?days=30&cid=" + owned));
    for (String cid : listed("/v1/content", it -> it.get("cid").asString())) {
      paths.addAll(List.of("/v1/content/" + cid, "/v1/content/" + cid + "/history"));
    }
    paths.addAll(
        listed(
            "/v1/payments",
            it -> "/v1/payments/" + it.get("chain").asString() + "/" + it.get("id").asString()));
    for (String hash : certificates) {
      paths.addAll(List.of("/v1/certificates/" + hash, "/v1/certificates/" + hash + "/status"));
    }
    paths.addAll(
        filtered(
            "/v1/content",
            "state=expired",
            "state=blocked",
            "payer=" + wallet,
            "chain=solana",
            "owner=" + wallet,
            "project=Fixtures",
            "tag=sample",
            "name=Two",
            "mediaType=application/pdf",
            "createdAfter=" + PAST,
            "createdBefore=" + PAST,
            "expiresAfter=2100-01-01T00:00:00Z",
            "expiresBefore=2100-01-01T00:00:00Z",
            "q=" + owned));
    paths.addAll(
        filtered(
            "/v1/payments",
            "chain=solana",
            "payer=" + wallet,
            "cid=" + owned,
            "kind=parse",
            "status=refunded",
            "transaction="
                + listed("/v1/payments?chain=anvil", it -> it.get("transaction").asString())
                    .getFirst()));
    for (String pins : List.of("/v1/pins", "/psa/pins")) {
      paths.addAll(
          List.of(
              pins,
              pins + "?name=sum&match=partial",
              pins + "?status=failed",
              pins + "?before=" + PAST));
      paths.addAll(listed(pins, it -> pins + "/" + it.get("requestid").asString()));
    }
    return ask(paths, this::get);
  }

  SequencedMap<String, JsonNode> activity() {
    return ask(List.of("/v1/activity?by=hour", "/v1/activity?by=day"), this::get);
  }

  SequencedMap<String, JsonNode> commands(Build build, String owned) {
    return ask(
        List.of(
            "admin log --json",
            "admin queue --json",
            "admin list-tokens " + wallet + " --json",
            "ledger export --json",
            "ledger export",
            "status " + owned + " --json"),
        command -> run(command, daemon, build::holdfast));
  }

  /** What a command prints about this daemon: its JSON, or else its lines. */
  static JsonNode run(String command, Daemon daemon, Function<Object[], String> holdfast) {
    String target =
        command.startsWith("status")
            ? "--api=" + daemon.api().url()
            : "--config=" + daemon.configFile();
    String out =
        holdfast.apply(Stream.concat(Stream.of(command.split(" ")), Stream.of(target)).toArray());
    return command.endsWith("--json")
        ? Json.MAPPER.readTree(out)
        : Json.MAPPER.valueToTree(out.lines().toList());
  }

  /** All that are stored. A bare id that comes twice running means that no more are waiting. */
  static List<JsonNode> events(Daemon daemon) {
    var events = new ArrayList<JsonNode>();
    try (Response stream = daemon.api().http().open("GET", "/v1/events?after=0", null)) {
      for (int bareIds = 0; bareIds < 2; ) {
        String line = stream.body().source().readUtf8LineStrict();
        if (line.startsWith("data: ")) {
          events.add(Json.MAPPER.readTree(line.substring("data: ".length())));
          bareIds = 0;
        } else if (line.startsWith("id: ")) {
          bareIds++;
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return events;
  }

  private List<String> filtered(String list, String... filters) {
    String secondPage = "limit=2&before=" + get(list + "?limit=2").get("next").asString();
    return Stream.concat(Stream.of("limit=1000", "limit=2", secondPage), Stream.of(filters))
        .map(filter -> list + "?" + filter)
        .toList();
  }

  private List<String> listed(String list, Function<JsonNode, String> name) {
    return get(list).get("results").valueStream().map(name).toList();
  }

  private JsonNode get(String path) {
    return daemon.api().get(path, bearer(token)).orFail().json();
  }

  private static SequencedMap<String, JsonNode> ask(
      List<String> questions, Function<String, JsonNode> answer) {
    var answers = new LinkedHashMap<String, JsonNode>();
    questions.forEach(question -> answers.put(question, answer.apply(question)));
    return answers;
  }
}

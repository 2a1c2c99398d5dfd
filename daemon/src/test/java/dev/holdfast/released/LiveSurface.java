package dev.holdfast.released;

import static dev.holdfast.ledger.balance.Customer.bearer;
import static dev.holdfast.testchain.Term.forDays;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.operations.Business;
import dev.holdfast.serve.eventstream.Subscriber;
import dev.holdfast.serve.webhook.Receiver;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Reply;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import okhttp3.RequestBody;
import okhttp3.Response;
import tools.jackson.databind.JsonNode;

/** Runs a build's daemon, gives it cause for every event, and reads the rest of its surface. */
final class LiveSurface implements AutoCloseable {
  private static final List<String> EVENTS =
      List.of("pinned", "expiring", "expired", "failed", "refunded", "certificate");

  /** What the OpenAPI file leaves out. */
  private static final List<String> PAGES =
      List.of(
          "/",
          "/explore",
          "/mine",
          "/account",
          "/status",
          "/certificates",
          "/certificates/{hash}",
          "/content/{cid}",
          "/sw.js",
          "/icon.svg");

  private static final List<String> CONTENT =
      List.of(
          "/ipfs/{cid}",
          "/ipfs/{cid}?format=raw",
          "/ipfs/{cid}?format=car&dag-scope=block",
          "/ipfs/{cid}?format=car&entity-bytes=0:1",
          "/ipfs/{cid}?filename=a.txt&download=true",
          "/ipfs/ipfs/{cid}",
          "/ipfs/?uri=ipfs://{cid}");

  private static final Pattern LABEL = Pattern.compile("[{,](\\w+)=\"");

  private final Business business = new Business();
  private final Receiver receiver = new Receiver();
  private final String cid =
      business.stack.outsider().add("Kept.\n".getBytes(UTF_8), "cid-version=1");
  private final Build build;
  private final Daemon daemon;
  private String token = "";
  private String hash = "";

  LiveSurface(Build build) {
    this.build = build;
    daemon = new Daemon(Directories.scratch("surface"), build.code());
  }

  void start() {
    daemon
        .config()
        .database(business.stack.postgres().newDatabase())
        .singleKubo(business.kubo)
        .developmentPolicy()
        .evmChain("anvil", business.evm)
        .certificates("anvil", business.evm)
        .set("chains.anvil.settle_interval", "0s")
        .set("webhooks.hook", Map.of("url", receiver.url(), "secret", Receiver.newSecret()));
    daemon.start();
    business.evm.pay(cid, forDays(1));
    business.evm.pay(business.newContent(), BigInteger.ONE);
    daemon.payBrieflyUntil(business.evm, business.newContent(), it -> it.state().equals("pinned"));
    token =
        build
            .holdfast(
                "admin",
                "mint-token",
                business.evm.wallet().address(),
                "--scope=pins:read,pins:write,account:read,issuer",
                "--config=" + daemon.configFile())
            .strip();
    hash = Business.certify(daemon, token, "anvil");
    daemon.awaitPinned(cid);
  }

  /** Which origin answers which route, and which query parameters each really reads. */
  Set<String> routes() throws IOException {
    var lines = new TreeSet<String>();
    List<ApiDescription.Operation> operations = new ApiDescription(build).operations();
    for (var origin :
        Map.of("api ", daemon.api().http(), "gateway ", daemon.gateway()).entrySet()) {
      Http http = origin.getValue();
      for (ApiDescription.Operation operation : operations) {
        if (exists(http, operation.method(), operation.path())) {
          String route = origin.getKey() + operation.name();
          lines.add(route);
          for (JsonNode parameter : operation.parameters()) {
            String name = parameter.get("name").asString();
            if (parameter.get("in").asString().equals("query") && reads(http, operation, name)) {
              lines.add(route + " reads " + name);
            }
          }
        }
      }
      for (String page : PAGES) {
        if (exists(http, "GET", page)) {
          lines.add(origin.getKey() + "GET " + page);
        }
      }
    }
    for (String path : CONTENT) {
      lines.add("gateway GET " + path + " " + outline(daemon.gateway().get(filled(path))));
    }
    lines.add("gateway HEAD /ipfs/{cid} " + outline(daemon.gateway().head("/ipfs/" + cid)));
    Reply site = daemon.gateway().get("/", "Host", cid + ".ipfs.holdfast.localhost");
    lines.add("gateway GET {cid}.ipfs.{host}/ " + outline(site));
    return lines;
  }

  private String outline(Reply reply) {
    return Stream.of("Content-Type", "Content-Disposition", "Location")
        .map(reply::header)
        .filter(Objects::nonNull)
        .map(value -> " " + value.replace(cid, "{cid}"))
        .reduce("gives " + reply.status(), String::concat);
  }

  /** A route may answer 404 too, but not as a path that has none does. */
  private boolean exists(Http origin, String method, String path) throws IOException {
    String refusal = refusal(origin, method, filled(path));
    return !refusal.startsWith("405") && !refusal.equals(refusal(origin, method, "/v1/no-route"));
  }

  /** A parameter that is read is refused by name when its value is unusable. */
  private boolean reads(Http origin, ApiDescription.Operation operation, String name)
      throws IOException {
    String query = "?" + name + "=%00&days=1&bytes=1";
    return refusal(origin, operation.method(), filled(operation.path()) + query)
        .contains(name + ":");
  }

  /** Empty for a success, whose body may never end. */
  private String refusal(Http origin, String method, String target) throws IOException {
    RequestBody body = method.matches("POST|PUT|PATCH") ? RequestBody.EMPTY : null;
    try (Response response = origin.open(method, target, body, bearer(token))) {
      return response.code() < 400
          ? ""
          : response.code() + response.body().string().replace(target, "").replace("/", "");
    }
  }

  private String filled(String path) {
    return path.replace("{cid}", cid).replace("{hash}", hash).replaceAll("\\{\\w+}", "0");
  }

  /** A webhook's body is also the data of the stream's message. */
  Set<String> events() {
    daemon.await(
        "the types of event that are still missing",
        () ->
            EVENTS.stream()
                .filter(
                    type ->
                        receiver.calls().stream()
                            .noneMatch(call -> call.json().path("type").asString("").equals(type)))
                .toList(),
        List::isEmpty);
    var lines = new TreeSet<String>();
    for (Receiver.Call call : receiver.calls()) {
      Surface.fields(call.json().get("type").asString() + " ", call.json()).forEach(lines::add);
      call.headers().keySet().stream()
          .map(name -> name.toLowerCase(Locale.ROOT))
          .filter(name -> name.startsWith("webhook-"))
          .forEach(name -> lines.add("header " + name));
    }
    try (var tooLate = new Subscriber(daemon.api().http(), "after=1")) {
      Subscriber.Message gap = tooLate.next();
      Surface.fields(gap.event() + " ", gap.json()).forEach(lines::add);
    }
    return lines;
  }

  /** Each series' name, and a line for each of its labels. */
  Set<String> metrics() {
    var lines = new TreeSet<String>();
    for (String series : daemon.api().get("/metrics").orFail().text().lines().toList()) {
      if (!series.startsWith("#")) {
        String name = series.replaceAll("[{ ].*", "");
        lines.add(name);
        LABEL.matcher(series).results().forEach(it -> lines.add(name + " by " + it.group(1)));
      }
    }
    return lines;
  }

  @Override
  public void close() {
    daemon.kill();
    receiver.close();
    business.close();
    Directories.deleteState(daemon.directory());
  }
}

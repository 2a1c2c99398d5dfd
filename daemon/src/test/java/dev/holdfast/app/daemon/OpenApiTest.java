package dev.holdfast.app.daemon;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.http.Json;
import dev.holdfast.platform.http.LimitClass;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.runtime.Lifecycle;
import dev.holdfast.serve.signin.Authenticator;
import dev.holdfast.serve.signin.Scope;
import dev.holdfast.testchain.Stack;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Holds the OpenAPI file against the routes that exist and the answers that they give. */
@Tag("stack")
class OpenApiTest {
  private final Stack stack = Stack.shared();
  private final JsonNode spec =
      new JsonMapper()
          .valueToTree(
              new Load(LoadSettings.builder().build())
                  .loadFromString(stack.api().get("/v1/openapi.yaml").orFail().text()));

  private List<Router.Route> declared() {
    try (var lifecycle = new Lifecycle()) {
      Core core =
          Core.open(
              Settings.load(stack.daemon().configFile(), Map.of(), Clock.systemUTC()),
              Clock.systemUTC(),
              lifecycle);
      var _ = dev.holdfast.app.daemon.Daemon.wire(core);
      return new Router(
              Stream.concat(core.routes().stream(), core.sharedRoutes().stream()).toList())
          .all();
    }
  }

  private static String name(Router.Route route) {
    return route.method().name() + " " + route.path();
  }

  @Test
  void itNamesTheScopesThatTheRoutesDeclare() {
    var used = new HashSet<Scope>();
    for (Router.Route route : declared()) {
      var security = new ArrayList<Map<String, List<Scope>>>();
      if (route.handler() instanceof Authenticator.Guarded guarded) {
        if (guarded.tokenIsOptional()) {
          security.add(Map.of());
        }
        security.add(Map.of("token", guarded.scopes()));
        used.addAll(guarded.scopes());
      }
      JsonNode operation =
          resolve(spec.path("paths").path(route.path()))
              .path(route.method().name().toLowerCase(Locale.ROOT));
      assertThat(operation.has("security") ? operation.get("security").toString() : "[]")
          .as(name(route))
          .isEqualTo(Json.MAPPER.writeValueAsString(security));
    }
    assertThat(Capability.allScopes()).containsExactlyInAnyOrderElementsOf(used);
    assertThat(spec.at("/components/schemas/Scope/enum"))
        .hasToString(Json.MAPPER.writeValueAsString(Capability.allScopes()));
  }

  @Test
  void theCostlyRoutesKeepTheirLimitsAndEachLimitCanBeConfigured() {
    List<Router.Route> costly =
        declared().stream().filter(route -> !route.limit().equals(LimitClass.API)).toList();

    assertThat(costly)
        .map(it -> name(it) + " " + it.limit().key() + " " + it.limit().perMinute())
        .containsExactlyInAnyOrder(
            "POST /api/v0/add uploads 60",
            "POST /v1/car uploads 60",
            "POST /v1/uploads uploads 60",
            "POST /v1/uploads/{id} uploads 60",
            "POST /v1/auth/challenge sign_in 20",
            "POST /v1/auth/tokens sign_in 20",
            "GET /v1/content/{cid}/receipt receipts 60",
            "GET /v1/quote quotes 30");
    assertThat(costly).map(Router.Route::limit).hasSameElementsAs(List.of(Capability.allLimits()));
  }

  @Test
  void itListsExactlyTheRoutes() {
    List<String> routes = declared().stream().map(OpenApiTest::name).toList();

    var described = new TreeSet<String>();
    spec.path("paths")
        .forEachEntry(
            (path, item) ->
                resolve(item).propertyNames().stream()
                    .filter(key -> key.matches("get|put|post|delete|options|head|patch"))
                    .forEach(
                        method -> described.add(method.toUpperCase(Locale.ROOT) + " " + path)));
    assertThat(described).containsExactlyInAnyOrderElementsOf(routes);
    assertThat(spec.findValuesAsString("$ref"))
        .allSatisfy(ref -> assertThat(spec.at(ref.substring(1)).isObject()).as(ref).isTrue());
  }

  @Test
  void itDescribesWhatTheRoutesAnswer() {
    String cid = stack.outsider().add(randomBytes(100));
    long id = stack.evm().pay(cid, forDays(1)).id();
    stack.awaitPinned(cid);
    for (String path :
        List.of(
            "/v1/config",
            "/v1/quote",
            "/v1/status",
            "/v1/health",
            "/v1/content",
            "/v1/content/{cid}",
            "/v1/content/{cid}/history",
            "/v1/content/{cid}/receipt",
            "/v1/payments",
            "/v1/payments/{chain}/{id}")) {
      String url =
          path.replace("{cid}", cid).replace("{chain}/{id}", "anvil/" + id)
              + "?days=1&nonce=n&cid="
              + cid;
      check(
          path,
          stack.api().get(url).orFail().json(),
          resolve(spec.path("paths").path(path).at("/get/responses/200"))
              .at("/content/application~1json/schema"));
    }
    check("error", stack.api().get("/v1/nothing").json(), spec.at("/components/schemas/Error"));
  }

  private void check(String at, JsonNode value, JsonNode reference) {
    JsonNode schema = resolve(reference);
    if (schema.has("oneOf")) {
      check(at, value, schema.path("oneOf").path(value.isNull() ? 1 : 0));
      return;
    }
    if (schema.has("const")) {
      assertThat(value).as(at).isEqualTo(schema.path("const"));
      return;
    }
    String type =
        switch (value.getNodeType()) {
          case NUMBER ->
              value.isIntegralNumber() && schema.path("type").toString().contains("integer")
                  ? "integer"
                  : "number";
          default -> value.getNodeType().name().toLowerCase(Locale.ROOT);
        };
    assertThat(schema.path("type").toString()).as(at).contains('"' + type + '"');
    if (schema.has("enum")) {
      assertThat(schema.path("enum").values()).as(at).contains(value);
    }
    if (schema.has("properties") && value.isObject()) {
      schema
          .path("required")
          .forEach(name -> assertThat(value.propertyNames()).as(at).contains(name.asString()));
      value.forEachEntry(
          (name, field) -> check(at + "." + name, field, schema.path("properties").path(name)));
    }
    if (value.isArray()) {
      value.forEach(item -> check(at + "[]", item, schema.path("items")));
    }
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? resolve(spec.at(node.path("$ref").asString().substring(1))) : node;
  }
}

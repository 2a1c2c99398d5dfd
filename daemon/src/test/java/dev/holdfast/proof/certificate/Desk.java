package dev.holdfast.proof.certificate;

import static dev.holdfast.testchain.Samples.randomBytes;

import dev.holdfast.platform.db.Rows;
import dev.holdfast.serve.signin.Scope;
import dev.holdfast.serve.signin.Tokens;
import dev.holdfast.serve.signin.Wallets;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Reply;
import java.time.Clock;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jdbi.v3.core.Jdbi;
import tools.jackson.databind.JsonNode;

/** One daemon's certificate API, as an issuer and a verifier use it. */
public final class Desk {
  private final Daemon daemon;
  private final Tokens tokens;
  private final String token;

  public Desk(Daemon daemon, String database) {
    this.daemon = daemon;
    this.tokens = new Tokens(Rows.mappingRecords(Jdbi.create(database)), Clock.systemUTC());
    this.token = token("0x" + "1".repeat(40), Scope.ISSUER);
  }

  public static String newHash() {
    return HexFormat.of().formatHex(randomBytes(32));
  }

  String token() {
    return token;
  }

  String token(String wallet, Scope scope) {
    return tokens
        .issue(Wallets.parse(wallet), Set.of(scope), Instant.now().plusSeconds(3600), "")
        .token();
  }

  public Reply issue(Map<String, String> body) {
    return daemon.api().http().post("/v1/certificates", body, "Authorization", "Bearer " + token);
  }

  public JsonNode awaitAnchored(String hash) {
    return await(
        "/v1/certificates/" + hash + "/status",
        it -> it.path("state").asString("").equals("anchored"));
  }

  JsonNode verify(String hash) {
    return daemon.api().get("/v1/certificates/" + hash).orFail().json();
  }

  JsonNode awaitVerdict(String hash, String status) {
    return await("/v1/certificates/" + hash, it -> it.path("status").asString("").equals(status));
  }

  JsonNode await(String path, Predicate<JsonNode> wanted) {
    return daemon.await(path, () -> daemon.api().get(path).json(), wanted);
  }

  List<String> history(String cid) {
    return column(
        daemon.api().get("/v1/content/" + cid + "/history").orFail().json().get("results"), "kind");
  }

  static List<String> column(JsonNode list, String field) {
    return list.valueStream().map(it -> it.get(field).asString()).toList();
  }
}

package dev.holdfast.operations;

import static dev.holdfast.ledger.balance.Customer.bearer;
import static dev.holdfast.operations.Business.NOT_A_CID;
import static dev.holdfast.testchain.Term.forDays;
import static dev.holdfast.testchain.solana.Instructions.memo;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Json;
import dev.holdfast.testchain.Kubo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import okhttp3.RequestBody;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/**
 * Writes this release's {@link Fixture}. No suite runs it: at a release, run {@code ./holdfast test
 * FixtureMaker} once and commit the new folder. Whatever must be live is paid for a century.
 */
class FixtureMaker {
  private static final long DAYS = 36_500;

  private final Business business = new Business();
  private final Evm evm = business.evm;
  private final Kubo outsider = business.stack.outsider();
  private final Daemon daemon = business.newDaemon(business.stack.postgres().newDatabase());
  private final Operator operator = new Operator(daemon);
  private final List<String> paths = new ArrayList<>();
  private final LinkedHashMap<String, String> files = new LinkedHashMap<>();
  private String token = "";

  @Test
  void write() throws IOException {
    Path folder = Fixture.FOLDER.resolve(version());
    assertThat(folder).as("a released fixture is never rewritten").doesNotExist();
    System.setProperty("user.name", "operator");
    try (business) {
      daemon
          .jvmOptions("-Duser.name=operator")
          .config()
          .set("accounts.step", DAYS + "d")
          .set("certificates.retention", DAYS + "d")
          .set("policy.grace_period", "1s")
          // So dear that a lamport buys about a second.
          .set(
              "chains.solana.tokens",
              List.of(
                  Map.of(
                      "symbol",
                      "SOL",
                      "prices",
                      List.of(Map.of("from", "2020-01-01", "price", 1_000_000_000)))));
      daemon.start();
      token = mint("--scope=pins:read,pins:write,account:read,issuer").get("token").asString();
      JsonNode revoked = mint("--scope=account:read");
      operator.admin("revoke-token", revoked.get("id").asString());

      String owned = payOnChains();
      String released = paidAndReleased();
      String blocked = paidAndBlocked();
      pinFromABalance();
      own(owned);
      certify("anvil");
      certify("solana");
      Business.awaitSettled(daemon, 8);
      paths.addAll(List.of("/v1/payments", "/v1/account", "/v1/pins", "/v1/certificates/stats"));

      var answers = new LinkedHashMap<String, JsonNode>();
      paths.forEach(
          path ->
              answers.put(
                  path, Fixture.lasting(daemon.api().get(path, bearer(token)).orFail().json())));
      var refusals = new LinkedHashMap<String, Integer>();
      refusals.put("/ipfs/" + released, 402);
      refusals.put("/ipfs/" + blocked, 410);
      var fixture =
          new Fixture(
              evm.deployment().registry(),
              evm.deployment().certificates(),
              evm.operator().address(),
              business.treasury.address().toBase58(),
              token,
              revoked.get("token").asString(),
              answers,
              files,
              refusals,
              released,
              daemon.api().get("/v1/content/" + owned + "/receipt?nonce=kept").orFail().json(),
              operator.admin("log"));
      daemon.stop();
      Fixture.copy(business.archive(), folder.resolve("archive"));
      operator.admin("backup", folder.resolve("database.sql"));
      Json.write(folder.resolve("expected.json"), fixture);
    }
  }

  private static String version() throws IOException {
    Matcher version =
        Pattern.compile("<version>(.*?)</version>")
            .matcher(Files.readString(Directories.checkout().resolve("pom.xml")));
    assertThat(version.find()).isTrue();
    return version.group(1);
  }

  private JsonNode mint(String scope) {
    return operator.admin(
        "mint-token", evm.wallet().address(), scope, "--expires-in=" + DAYS + "d");
  }

  /** A file on both chains, a folder through a descriptor, and a refund on each chain. */
  private String payOnChains() {
    String file = add("Paid for on two chains.\n");
    Evm.Payment first = evm.pay(file, forDays(DAYS));
    payInSol(file, Business.LAMPORTS);
    business.payOnBothChains(List.of(NOT_A_CID));
    byte[] page = "<h1>Kept</h1>\n".getBytes(UTF_8);
    String site =
        outsider.toV1(outsider.addDirectory(Map.of("page.txt", page, "empty", new byte[0])));
    files.put("/ipfs/" + site + "/page.txt", Fixture.sha256(page));
    String descriptor = add("{\"image\": \"ipfs://" + site + "\"}");
    evm.payAndParse(descriptor, forDays(2 * DAYS).amountFor(1));
    Instant until = first.time().plus(Duration.ofDays(DAYS)).plusSeconds(16_384 * 86_400L / 1000);
    daemon.awaitContent(file, it -> it.state().equals("pinned") && until.equals(it.paidUntil()));
    daemon.awaitPinned(site);
    daemon.awaitPinned(descriptor);
    paths.add("/v1/content/" + site);
    return file;
  }

  private String paidAndReleased() {
    String cid = add("Kept for a few seconds.\n");
    files.remove("/ipfs/" + cid);
    payInSol(cid, 2);
    daemon.awaitContent(cid, it -> it.state().equals("expired") && !it.archived());
    daemon.await("the release", () -> business.archive().resolve(cid + ".car"), Files::notExists);
    return cid;
  }

  private String paidAndBlocked() {
    String cid = add("Blocked by the operator.\n");
    files.remove("/ipfs/" + cid);
    evm.pay(cid, forDays(DAYS));
    daemon.awaitContent(cid, it -> it.payments().getFirst().status().equals("accepted"));
    operator.admin("block", cid, "--reason", "A notice, ref. 7\\8 «ü»");
    daemon.awaitContent(cid, it -> it.state().equals("blocked") && it.replicas() == 0);
    return cid;
  }

  private void pinFromABalance() {
    String cid = add("Pinned from a balance.\n");
    evm.deposit(evm.wallet().address(), forDays(3 * DAYS).amountFor(1));
    daemon.await(
        "the deposit",
        () -> daemon.api().get("/v1/account", bearer(token)).json(),
        it -> !it.get("deposited").asString().equals("0"));
    daemon
        .api()
        .http()
        .post(
            "/v1/pins",
            Map.of("cid", cid, "name", "Résumé", "meta", Map.of("app", "line\nbreak")),
            bearer(token))
        .orFail();
    daemon.awaitPinned(cid);
  }

  private void own(String cid) {
    evm.wallet().send(evm.certificates().registerContent(cid));
    var labels =
        RequestBody.create(
            Json.MAPPER.writeValueAsBytes(Map.of("name", "Two chains", "tags", List.of("sample"))));
    daemon.await(
        "the owner",
        () ->
            daemon
                .api()
                .http()
                .send("PUT", "/v1/content/" + cid + "/labels", labels, bearer(token))
                .status(),
        status -> status == 200);
    paths.add("/v1/content/" + cid + "/ownership");
  }

  private void certify(String chain) {
    String hash = Business.certify(daemon, token, chain);
    String pdf = Business.awaitCertificate(daemon, hash, "anchored").get("cid").asString();
    daemon.awaitPinned(pdf);
    files.put("/ipfs/" + pdf, Fixture.sha256(daemon.gateway().get("/ipfs/" + pdf).orFail().body()));
    paths.addAll(List.of("/v1/certificates/" + hash + "/status", "/v1/content/" + pdf));
  }

  private String add(String text) {
    String cid = outsider.add(text.getBytes(UTF_8), "cid-version=1");
    files.put("/ipfs/" + cid, Fixture.sha256(text.getBytes(UTF_8)));
    paths.add("/v1/content/" + cid);
    return cid;
  }

  private void payInSol(String cid, long lamports) {
    business.payer.send(
        business.payer.transfer(business.treasury.address(), lamports),
        memo("HOLDFAST:1:pin:" + cid));
  }
}

package dev.holdfast.released;

import static dev.holdfast.ledger.balance.Customer.bearer;
import static dev.holdfast.operations.Business.NOT_A_CID;
import static dev.holdfast.testchain.Term.forDays;
import static dev.holdfast.testchain.solana.Instructions.memo;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.operations.Business;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Json;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.S3Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import okhttp3.RequestBody;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.p2p.solanaj.core.PublicKey;
import tools.jackson.databind.JsonNode;

/**
 * Has a release write its {@link Fixture}. No suite runs it: at a release, run {@code ./holdfast
 * test FixtureMaker SurfaceMaker} once and commit the new folder. {@code -Drelease=DIR} takes
 * another built checkout. Whatever must be live is paid for, or kept for, a century.
 */
@Tag("stack")
class FixtureMaker {
  private static final long DAYS = 36_500;

  private final Build build = Build.toPin();
  private final Path folder = Fixture.folderOf(build);
  private final Business business = new Business();
  private final Evm evm = business.evm;
  private final Kubo outsider = business.stack.outsider();
  private final S3Server s3 = business.stack.newS3();
  private final Daemon daemon = new Daemon(Directories.scratch("release"), build.code());
  private final List<String> hashes = new ArrayList<>();
  private final LinkedHashMap<String, String> files = new LinkedHashMap<>();
  private String operator = "";
  private String treasury = "";
  private String token = "";

  FixtureMaker() throws IOException {}

  @Test
  void write() throws IOException {
    assertThat(folder.resolve(Fixture.CONFIG)).as("a fixture is never rewritten").doesNotExist();
    try (business;
        daemon;
        s3) {
      setUp(folder.resolve(Fixture.CONFIG));
      token =
          mint("--scope=pins:read,pins:write,account:read,issuer,tokens").get("token").asString();
      JsonNode revoked = mint("--scope=account:read");
      admin("revoke-token", revoked.get("id").asString());
      String owned = payOnChains();
      var refusals = new LinkedHashMap<String, Integer>();
      String released = paidAndReleased();
      refusals.put("/ipfs/" + released, 402);
      refusals.put("/ipfs/" + paidAndBlocked(), 410);
      pinFromABalance();
      own(owned);
      certify("anvil");
      certify("solana");
      Business.awaitSettled(daemon, 9);

      var questions = new Questions(daemon, token, evm.wallet().address());
      var fixture =
          new Fixture(
              evm.deployment().registry(),
              evm.deployment().certificates(),
              operator,
              treasury,
              token,
              revoked.get("token").asString(),
              questions.answers(owned, hashes),
              files,
              refusals,
              released,
              daemon.api().get("/v1/content/" + owned + "/receipt?nonce=kept").orFail().json(),
              admin("log"),
              questions.commands(build, owned),
              Questions.events(daemon),
              questions.activity());
      daemon.stop();
      for (String key : s3.list()) {
        Fixture.write(folder.resolve("bucket").resolve(key), s3.read(key));
      }
      admin("backup", folder.resolve("database.sql"));
      Files.copy(build.checkout().resolve(Fixture.EXAMPLE), folder.resolve(Fixture.EXAMPLE));
      Json.write(folder.resolve("expected.json"), fixture);
    }
  }

  /** Runs {@code init}, and does what it tells an operator to do next. */
  private void setUp(Path config) throws IOException {
    Path file = config.resolve("holdfast.yaml");
    JsonNode keys =
        Json.MAPPER.readTree(
            build.holdfast("init", "--solana", "--chain=anvil", "--json", "--config", file));
    operator = keys.get("operator").asString();
    treasury = keys.get("treasury").asString();
    evm.anvil().call("anvil_setBalance", operator, "0x" + "f".repeat(18));
    Evm owner = evm.as(evm.owner());
    owner.wallet().send(owner.registry().setOperator(operator));
    owner.wallet().send(owner.certificates().setIssuer(operator, true));
    business.payer.send(business.payer.transfer(new PublicKey(treasury), 10 * Business.LAMPORTS));

    Files.writeString(file, filledIn(Files.readString(file)));
    Files.writeString(config.resolve("secrets/storj-access.key"), S3Server.ACCESS_KEY);
    Files.writeString(config.resolve("secrets/storj-secret.key"), S3Server.SECRET_KEY);
    Files.writeString(config.resolve("secrets/rpc-urls.txt"), "https://rpc.example.org");
    Files.writeString(config.resolve("secrets/solana-rpc-urls.txt"), "https://solana.example.org");
    Fixture.configure(daemon, config, s3, evm.anvil().url(), business.stack.solana().node().url());
    daemon.config().database(business.stack.postgres().newDatabase()).singleKubo(business.kubo);
    daemon.start();
  }

  /** SOL is so dear that a lamport buys about a second. */
  private String filledIn(String config) {
    return config
            .replace(" chain_id:", " chain_id: " + evm.anvil().chainId())
            .replace(" registry:", " registry: '" + evm.deployment().registry() + "'")
            .replace(" start_block:", " start_block: " + evm.deployment().startBlock())
            .replace(
                "    # One URL", "    confirmations: 1\n    poll_interval: 200ms\n    # One URL")
            .replace("    tokens:", "    poll_interval: 400ms\n    tokens:")
            .replace(" price:", " price: 1000000000")
            .replace(" bucket:", " bucket: " + S3Server.BUCKET)
        + """

        policy: {minimum_period: 1s, grace_period: 1s}
        audit: {interval: 1s}
        accounts: {step: %1$sd}
        events: {retention: %1$sd}
        certificates:
          retention: %1$sd
          chains:
            anvil: {contract: '%2$s', trusted_issuers: ['%3$s', '%4$s']}
            solana: {trusted_issuers: [%5$s]}
        """
            .formatted(
                DAYS, evm.deployment().certificates(), operator, evm.wallet().address(), treasury);
  }

  private JsonNode admin(Object... words) {
    var line = new ArrayList<Object>(List.of("admin"));
    line.addAll(List.of(words));
    line.addAll(List.of("--json", "--config", daemon.configFile()));
    return Json.MAPPER.readTree(build.holdfast(line.toArray()));
  }

  private JsonNode mint(String scope) {
    return admin("mint-token", evm.wallet().address(), scope, "--expires-in=" + DAYS + "d");
  }

  /** A file on both chains, a folder through a descriptor, and a refund on each chain. */
  private String payOnChains() {
    String file = add("Paid for on two chains.\n");
    Evm.Payment first = evm.pay(file, forDays(DAYS));
    payInSol(file, Business.LAMPORTS);
    evm.pay(NOT_A_CID, Business.TOKENS);
    payInSol(NOT_A_CID, Business.LAMPORTS);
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
    return file;
  }

  private String paidAndReleased() {
    String cid = add("Kept for a few seconds.\n");
    files.remove("/ipfs/" + cid);
    payInSol(cid, 2);
    daemon.awaitContent(cid, it -> it.state().equals("expired") && !it.archived());
    daemon.await("the release", s3::list, keys -> !keys.contains(cid + ".car"));
    return cid;
  }

  private String paidAndBlocked() {
    String cid = add("Blocked by the operator.\n");
    files.remove("/ipfs/" + cid);
    evm.pay(cid, forDays(DAYS));
    daemon.awaitContent(cid, it -> it.payments().getFirst().status().equals("accepted"));
    admin("block", cid, "--reason", "A notice, ref. 7\\8 «ü»");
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
            Json.MAPPER.writeValueAsBytes(
                Map.of("name", "Two chains", "project", "Fixtures", "tags", List.of("sample"))));
    daemon.await(
        "the owner",
        () ->
            daemon
                .api()
                .http()
                .send("PUT", "/v1/content/" + cid + "/labels", labels, bearer(token))
                .status(),
        status -> status == 200);
  }

  private void certify(String chain) {
    String hash = Business.certify(daemon, token, chain);
    String pdf = Business.awaitCertificate(daemon, hash, "anchored").get("cid").asString();
    daemon.awaitPinned(pdf);
    files.put("/ipfs/" + pdf, Fixture.sha256(daemon.gateway().get("/ipfs/" + pdf).orFail().body()));
    hashes.add(hash);
  }

  private String add(String text) {
    String cid = outsider.add(text.getBytes(UTF_8), "cid-version=1");
    files.put("/ipfs/" + cid, Fixture.sha256(text.getBytes(UTF_8)));
    return cid;
  }

  private void payInSol(String cid, long lamports) {
    business.payer.send(
        business.payer.transfer(new PublicKey(treasury), lamports), memo("HOLDFAST:1:pin:" + cid));
  }
}

package dev.holdfast.proof.certificate;

import static dev.holdfast.proof.certificate.Desk.column;
import static dev.holdfast.proof.certificate.Desk.newHash;
import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.solana.Instructions.memo;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.zxing.BinaryBitmap;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import dev.holdfast.contracts.CertificateRegistry;
import dev.holdfast.platform.cid.Hashes;
import dev.holdfast.serve.signin.Scope;
import dev.holdfast.testchain.Cli;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.Wallet;
import dev.holdfast.testchain.solana.SolanaWallet;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.p2p.solanaj.utils.Base58;
import tools.jackson.databind.JsonNode;

@Tag("stack")
class CertificatesTest {
  private final Stack stack = Stack.shared();
  private final Desk desk = new Desk(stack.daemon(), stack.database());
  private final Evm evm = stack.evm();

  @Test
  void manyRequestsForAHashGiveOneSignedPdfWhoseCodeLeadsToItsPage(@TempDir Path folder)
      throws Exception {
    String hash = newHash();
    String type = "Решение: απόφαση";
    List<Reply> replies =
        Stream.of(hash, "0x" + hash, hash.toUpperCase(Locale.ROOT), "0X" + hash)
            .gather(Gatherers.mapConcurrent(4, it -> desk.issue(Map.of("hash", it, "type", type))))
            .toList();
    JsonNode anchored = desk.awaitAnchored(hash);
    String cid = anchored.get("cid").asString();

    assertThat(replies)
        .allSatisfy(
            reply -> {
              assertThat(reply.status()).isEqualTo(202);
              assertThat(reply.json().get("cid").asString()).isEqualTo(cid);
            });
    assertThat(evm.wallet().send(evm.certificates().getCertificate(hash)).component2())
        .isEqualTo(type);
    JsonNode verdict = desk.verify(hash);
    assertThat(verdict.get("verified").asBoolean()).isTrue();
    assertThat(verdict.get("transaction")).isEqualTo(anchored.get("transaction"));
    assertThat(verdict.get("issuer").asString()).isEqualToIgnoringCase(evm.operator().address());
    assertThat(column(verdict.get("layers"), "result"))
        .containsExactly("found", "absent", "found", "found");
    assertThat(stack.awaitPinned(cid).payments()).hasSize(1);
    assertThat(stack.api().get("/v1/certificates/stats").json().get("byType").get(type).asInt())
        .isOne();

    Path pdf =
        Files.write(
            folder.resolve("certificate.pdf"), stack.gateway().get("/ipfs/" + cid).orFail().body());
    assertThat(output("pdfsig", "-nocert", pdf.toString()))
        .contains("Signature is Valid", "Total document signed");
    assertThat(output("pdftotext", pdf.toString(), "-")).contains(hash, type, "anvil");
    output("pdftoppm", "-png", "-singlefile", pdf.toString(), folder.resolve("page").toString());
    assertThat(qrCode(folder.resolve("page.png")))
        .isEqualTo(stack.api().url() + "/certificates/" + hash);

    evm.owner().send(evm.as(evm.owner()).certificates().revokeCertificate(hash, "mistake"));
    assertThat(desk.verify(hash).get("status").asString()).isEqualTo("revoked");
    stack
        .daemon()
        .await(
            "the history",
            () -> desk.history(cid),
            it -> it.containsAll(List.of("pinned", "certified", "revoked")));
  }

  @Test
  void theCommandAnchorsAFileOnSolanaInTheExistingMemo(@TempDir Path folder) throws Exception {
    byte[] record = randomBytes(1000);
    Path file = Files.write(folder.resolve("record"), record);
    String hash = HexFormat.of().formatHex(Hashes.sha256().digest(record));
    Cli cli = Cli.of(stack.daemon()).env("HOLDFAST_TOKEN", desk.token());

    JsonNode issued =
        cli.run(
                "certificate",
                "issue",
                file,
                "--chain",
                "solana",
                "--type",
                "Loan: tier 2",
                "--expires",
                "2999-01-01T00:00:00Z",
                "--json")
            .orFail()
            .json();

    JsonNode landed =
        stack
            .solana()
            .client()
            .call(
                "getTransaction", issued.get("transaction").asString(), Map.of("encoding", "json"));
    assertThat(
            new String(
                Base58.decode(landed.at("/transaction/message/instructions/0/data").asString()),
                UTF_8))
        .matches(
            "OMGX:" + idOf(hash) + ":" + issued.get("cid").asString() + ":\\d{10}:Loan: tier 2");
    assertThat(cli.run("certificate", "verify", file).orFail().out())
        .contains("valid", "Loan: tier 2", "2999-01-01");
    assertThat(cli.run("certificate", "verify", newHash()).status()).isOne();
  }

  @Test
  void onlyAMemoThatATrustedIssuerSignedCountsAndEarnsStorage() {
    SolanaWallet issuer = stack.solana().payer();
    SolanaWallet stranger = stack.solana().newPayer();
    String forged = newHash();
    String genuine = newHash();
    String unwanted = stack.outsider().add(randomBytes(100));
    String wanted = stack.outsider().add(randomBytes(100));

    stranger.send(
        memo("OMGX:" + idOf(forged) + ":" + unwanted + ":1700000000:x"),
        stranger.transfer(issuer.address(), 1));
    issuer.send(memo("OMGX:" + idOf(genuine) + ":" + wanted + ":1700000000:a: b"));

    JsonNode verdict = desk.awaitVerdict(genuine, "valid");
    assertThat(verdict.get("type").asString()).isEqualTo("a: b");
    assertThat(stack.awaitPinned(wanted).paidUntil())
        .isEqualTo(Instant.parse(verdict.get("timestamp").asString()).plus(Duration.ofDays(3650)));
    assertThat(desk.verify(forged).get("verified").asBoolean()).isFalse();
    assertThat(stack.api().find(unwanted)).isEmpty();

    issuer.send(memo("OMGX-REVOKED:" + idOf(genuine) + ":mistake"));
    assertThat(desk.awaitVerdict(genuine, "revoked").get("verified").asBoolean()).isFalse();
  }

  @Test
  void aCertificateWhosePdfIsForAnotherHashIsNotVerified() {
    String genuine = newHash();
    String borrowing = newHash();
    desk.issue(Map.of("hash", genuine)).orFail();
    String pdf = desk.awaitAnchored(genuine).get("cid").asString();
    evm.wallet()
        .send(
            evm.certificates()
                .storeCertificateWithCid(borrowing, "Document", pdf, BigInteger.ZERO));

    JsonNode verdict =
        desk.await(
            "/v1/certificates/" + borrowing,
            it -> column(it.get("layers"), "result").containsAll(List.of("found", "mismatch")));

    assertThat(verdict.get("status").asString()).isEqualTo("mismatch");
    assertThat(verdict.get("verified").asBoolean()).isFalse();
    assertThat(desk.verify(genuine).get("status").asString()).isEqualTo("valid");
  }

  @Test
  void anExpiredCertificateIsNotVerified() {
    String hash = newHash();
    evm.wallet()
        .send(evm.certificates().storeCertificateWithCid(hash, "Document", "", BigInteger.ONE));
    assertThat(desk.awaitVerdict(hash, "expired").get("verified").asBoolean()).isFalse();
  }

  @Test
  void theCommandDeploysARegistryWithItsIssuers() {
    Wallet owner = evm.newPayer().wallet();
    String contract =
        new Cli()
            .as(owner)
            .run(
                "contracts",
                "deploy-certificates",
                "--rpc",
                evm.anvil().url(),
                "--issuer",
                evm.operator().address(),
                "--json")
            .orFail()
            .json()
            .get("contract")
            .asString();
    var registry =
        CertificateRegistry.load(contract, evm.anvil().web3j(), owner.transactions(), owner.gas());
    assertThat(owner.send(registry.isIssuer(evm.operator().address()))).isTrue();
  }

  @Test
  void badRequestsAreRefusedByName() {
    assertThat(desk.issue(Map.of("hash", "abc")).text()).contains("64 hex digits");
    assertThat(desk.issue(Map.of("hash", newHash(), "chain", "other")).text())
        .contains("anvil, solana");
    assertThat(desk.issue(Map.of("hash", newHash(), "type", "决定")).text())
        .contains("U+51B3", "HAN");
    assertThat(desk.issue(Map.of("hash", newHash(), "type", "قرار")).text())
        .contains("ARABIC LETTER QAF");
    assertThat(desk.issue(Map.of("hash", newHash(), "expiresAt", "2001-01-01T00:00:00Z")).text())
        .contains("future");
    String ordinary = desk.token(evm.wallet().address(), Scope.PINS_WRITE);
    Http api = stack.api().http();
    assertThat(api.post("/v1/certificates", Map.of("hash", newHash())).status()).isEqualTo(401);
    assertThat(
            api.post(
                    "/v1/certificates",
                    Map.of("hash", newHash()),
                    "Authorization",
                    "Bearer " + ordinary)
                .status())
        .isEqualTo(403);
  }

  @Test
  void onlyATrustedWalletSignsInAsAnIssuer() {
    assertThat(signInAsIssuer(evm.wallet()).orFail().text()).contains("issuer");
    assertThat(signInAsIssuer(evm.owner()).status()).isEqualTo(403);
  }

  private Reply signInAsIssuer(Wallet wallet) {
    return stack.api().signIn(wallet, "issuer");
  }

  private static String idOf(String hash) {
    return Base58.encode(Arrays.copyOf(Hashes.sha256().digest(hash.getBytes(UTF_8)), 16));
  }

  private static String qrCode(Path png) throws Exception {
    var image = ImageIO.read(png.toFile());
    int width = image.getWidth();
    int height = image.getHeight();
    var pixels =
        new RGBLuminanceSource(width, height, image.getRGB(0, 0, width, height, null, 0, width));
    return new QRCodeReader().decode(new BinaryBitmap(new HybridBinarizer(pixels))).getText();
  }

  private static String output(String... command) throws Exception {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String text = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(text).isZero();
    return text;
  }
}

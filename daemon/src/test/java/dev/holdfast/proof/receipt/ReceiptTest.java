package dev.holdfast.proof.receipt;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.chain.evm.EvmKey;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.cid.Hashes;
import dev.holdfast.testchain.Api;
import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Json;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("stack")
class ReceiptTest {
  private record Verdict(boolean viem, boolean solidity) {}

  private static final Verdict VALID = new Verdict(true, true);

  private final Stack stack = Stack.shared();
  private final String cid = stack.outsider().add(randomBytes(1000), "cid-version=1");

  @TempDir private Path directory;

  @Test
  void statesWhatWasObservedInAFormThatViemAndSolidityAccept() throws IOException {
    long began = Instant.now().getEpochSecond();
    Evm.Payment payment = stack.evm().pay(cid, forDays(2));
    Api.Content content = stack.awaitPinned(cid);
    String nonce = " é\"&✓ ";

    Reply reply = receipt(stack.api(), "?nonce=" + URLEncoder.encode(nonce, UTF_8)).orFail();

    SignedReceipt signed = reply.as(SignedReceipt.class);
    Receipt receipt = signed.message();
    assertThat(signed.address()).isEqualToIgnoringCase(stack.evm().operator().address());
    assertThat(List.of(receipt.cid(), receipt.state(), receipt.nonce()))
        .containsExactly(cid, "pinned", nonce);
    assertThat(receipt.size()).isEqualTo(1000);
    assertThat(Instant.ofEpochSecond(receipt.paidUntil())).isEqualTo(content.paidUntil());
    assertThat(receipt.grants())
        .containsExactly(
            new Receipt.Grant(
                "anvil", "" + payment.id(), payment.time().getEpochSecond(), 172_800));
    assertThat(receipt.replicas()).isEqualTo(2);
    assertThat(List.of(receipt.replicasCheckedAt(), receipt.archiveCheckedAt(), receipt.issuedAt()))
        .allSatisfy(time -> assertThat(time).isBetween(began, Instant.now().getEpochSecond()));
    byte[] car = stack.outsider().call("dag/export", "arg=" + cid).body();
    assertThat(receipt.archiveDigest())
        .isEqualTo("0x" + HexFormat.of().formatHex(Hashes.sha256().digest(car)));
    String altered = reply.text().replace("172800", "172801");
    assertThat(judge(reply.text(), altered)).containsExactly(VALID, new Verdict(false, false));
  }

  @Test
  void refusesBadRequestsByName() {
    assertThat(receipt(stack.api(), "").status()).isEqualTo(404);
    assertThat(stack.api().get("/v1/content/nonsense/receipt").text()).contains("INVALID_CID");
    Reply longNonce = receipt(stack.api(), "?nonce=" + "n".repeat(257));
    assertThat(longNonce.status()).isEqualTo(400);
    assertThat(longNonce.text()).contains("nonce: use at most 256 bytes");
    assertThat(receipt(stack.api(), "?chain=solana").text()).contains("chain: use one of anvil");
  }

  @Test
  void aRetiredKeyStopsSigningAndItsOldReceiptsStayValid() throws IOException {
    Evm first = stack.newEvm();
    Evm second = stack.newEvm();
    String absent = Cid.of(Codec.RAW, randomBytes(100)).toString();
    String path = "/v1/content/" + absent + "/receipt";
    try (var kubo = stack.newKubo();
        var daemon = stack.newDaemon()) {
      daemon
          .config()
          .database(stack.postgres().newDatabase())
          .remove("chains")
          .evmChain("first", first)
          .evmChain("second", second)
          .singleKubo(kubo)
          .remove("archives");
      daemon.start();
      first.pay(absent, BigInteger.TEN.pow(18));
      daemon.awaitState(absent, "fetching");
      Reply old = daemon.api().get(path).orFail();
      Receipt unfetched = old.as(SignedReceipt.class).message();
      assertThat(unfetched)
          .isEqualTo(
              new Receipt(
                  absent,
                  "fetching",
                  0,
                  0,
                  List.of(),
                  0,
                  0,
                  "0x" + "0".repeat(64),
                  0,
                  unfetched.issuedAt(),
                  ""));

      stack.anvil().awaitTime(Instant.ofEpochSecond(unfetched.issuedAt() + 1));
      first.owner().send(first.as(first.owner()).registry().setOperator(first.owner().address()));

      Reply refusal =
          daemon.await("a refusal", () -> daemon.api().get(path), it -> it.status() == 503);
      assertThat(refusal.text()).contains("NOT_THE_OPERATOR");
      Reply other = daemon.api().get(path + "?chain=second").orFail();
      assertThat(other.as(SignedReceipt.class).domain().verifyingContract())
          .isEqualToIgnoringCase(second.deployment().registry());
      SignedReceipt late =
          SignedReceipt.sign(
              Json.MAPPER.readValue(
                  old.json()
                      .get("message")
                      .toString()
                      .replace(
                          "" + unfetched.issuedAt(),
                          "" + (stack.anvil().time().getEpochSecond() + 1)),
                  Receipt.class),
              old.as(SignedReceipt.class).domain(),
              EvmKey.parse(first.operator().privateKey()));
      assertThat(judge(old.text(), other.text(), Json.MAPPER.writeValueAsString(late)))
          .containsExactly(VALID, VALID, new Verdict(true, false));
    }
  }

  private Reply receipt(Api api, String query) {
    return api.get("/v1/content/" + cid + "/receipt" + query);
  }

  private Verdict[] judge(String... receipts) throws IOException {
    Path in = Files.writeString(directory.resolve("in.json"), Arrays.toString(receipts));
    Path out = directory.resolve("out.json");
    Command.of("node", "test/judge-receipts.mjs", stack.anvil().url(), in, out)
        .in(Directories.checkout().resolve("web"))
        .run(directory.resolve("node.log"));
    return Json.MAPPER.readValue(out, Verdict[].class);
  }
}

package dev.holdfast.proof.certificate;

import static dev.holdfast.proof.certificate.Desk.column;
import static dev.holdfast.proof.certificate.Desk.newHash;
import static dev.holdfast.testchain.FaultProxy.rpc;
import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.contracts.PlainCertificates;
import dev.holdfast.testchain.Anvil;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Fault;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.Wallet;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** One daemon with two chains of its own: one has the full contract, and one the plain one. */
@Tag("stack")
class AnchorFaultsTest {
  private static final Stack STACK = Stack.sharedParts();
  private static final Evm FULL = STACK.newChain(Anvil.Mining.MANUAL, 7101);
  private static final Evm PLAIN = STACK.newEvm();
  private static final FaultProxy PROXY = FaultProxy.before(PLAIN.anvil().url());
  private static final String DATABASE = STACK.postgres().newDatabase();
  private static final String CONTRACT =
      PLAIN
          .owner()
          .send(
              PlainCertificates.deploy(
                  PLAIN.anvil().web3j(), PLAIN.owner().transactions(), PLAIN.owner().gas()))
          .getContractAddress();
  private static final Kubo KUBO = STACK.newKubo();
  private static final Daemon DAEMON = start();
  private static final Desk DESK = new Desk(DAEMON, DATABASE);

  private static Daemon start() {
    Daemon daemon = STACK.newDaemon();
    daemon
        .config()
        .database(DATABASE)
        .singleKubo(KUBO)
        .remove("archives")
        .remove("chains")
        .evmChain("full", FULL)
        .certificates("full", FULL)
        .evmChain("plain", PLAIN)
        .certificates("plain", PLAIN)
        .set("chains.plain.rpc", List.of(PROXY.url()))
        .set("chains.plain.explorer_url", "https://explorer.example")
        .set("certificates.chains.plain.contract", CONTRACT);
    daemon.start();
    return daemon;
  }

  @AfterEach
  void heal() {
    PROXY.heal();
  }

  @AfterAll
  static void stop() {
    DAEMON.stop();
    PROXY.close();
    KUBO.stop();
    FULL.anvil().stop();
  }

  @Test
  void aReorganisationTakesTheCertificateItsStorageAndTheOwnerBack() {
    String hash = newHash();
    String cid = KUBO.toV1(STACK.outsider().add(randomBytes(100)));
    FULL.wallet()
        .send(FULL.certificates().storeCertificateWithCid(hash, "Document", cid, BigInteger.ZERO));
    FULL.wallet().send(FULL.certificates().registerContent(cid));
    DESK.awaitVerdict(hash, "valid");
    DAEMON.awaitPinned(cid);
    DESK.await("/v1/content/" + cid + "/ownership", it -> it.has("owner"));

    FULL.anvil().reorg(2);

    assertThat(DESK.verify(hash).get("verified").asBoolean()).isFalse();
    DESK.awaitVerdict(hash, "unknown");
    DAEMON.awaitContent(cid, it -> it.paidUntil() == null);
    assertThat(DAEMON.api().get("/v1/content/" + cid + "/ownership").status()).isEqualTo(404);
  }

  @Test
  void onThePlainContractTheSenderOfTheTransactionDecides() {
    String genuine = newHash();
    String forged = newHash();
    store(PLAIN.wallet(), "0x" + genuine.toUpperCase(Locale.ROOT), "AI decision");
    store(PLAIN.owner(), genuine, "overwritten");
    store(PLAIN.owner(), forged, "AI decision");

    assertThat(DESK.awaitVerdict(forged, "untrusted").get("verified").asBoolean()).isFalse();
    JsonNode verdict = DESK.awaitVerdict(genuine, "valid");
    assertThat(verdict.get("type").asString()).isEqualTo("AI decision");
    assertThat(verdict.get("explorerLink").asString())
        .isEqualTo("https://explorer.example/tx/" + verdict.get("transaction").asString());
  }

  @Test
  void aCrashAfterSendingAnchorsOnceAndTheDatabaseAloneVerifiesNothing() {
    String hash = newHash();
    PROXY.when(rpc("eth_getLogs")).cut();
    Fault lost = PROXY.when(rpc("eth_sendRawTransaction")).loseReply();
    DESK.issue(Map.of("hash", hash, "chain", "plain")).orFail();
    DAEMON.await("a transaction", lost::hits, hits -> hits > 0);
    DAEMON.kill();
    PROXY.heal();
    DAEMON.start();
    String cid = STACK.outsider().add(randomBytes(100));
    PLAIN.pay(cid, forDays(1));

    DESK.awaitVerdict(hash, "valid");
    DAEMON.awaitContent(
        cid, it -> it.payments().stream().anyMatch(payment -> payment.status().equals("accepted")));
    assertThat(
            PLAIN
                .anvil()
                .call("eth_getTransactionCount", PLAIN.operator().address(), "pending")
                .asString())
        .as("one anchor and one settlement")
        .isEqualTo("0x2");

    PROXY.when(FaultProxy.any()).refuse(500, "down");
    JsonNode verdict = DESK.verify(hash + "?chain=plain");
    assertThat(verdict.get("verified").asBoolean()).isFalse();
    assertThat(column(verdict.get("layers"), "result"))
        .containsExactly("unavailable", "absent", "found", "found");
  }

  private static void store(Wallet wallet, String hash, String type) {
    wallet.send(
        PlainCertificates.load(CONTRACT, PLAIN.anvil().web3j(), wallet.transactions(), wallet.gas())
            .storeCertificate(hash, type));
  }
}

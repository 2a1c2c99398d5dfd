package dev.holdfast.operations;

import static dev.holdfast.operations.Business.NOT_A_CID;
import static dev.holdfast.operations.Business.awaitCertificate;
import static dev.holdfast.operations.Business.awaitSettled;
import static dev.holdfast.operations.Business.certify;
import static dev.holdfast.testchain.FaultProxy.rpc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.FaultProxy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** The steps of docs/operating/backup.md, from an external server to the embedded one and back. */
@Tag("stack")
class BackupTest {
  @Test
  void anOldBackupCatchesUpAndNothingIsSettledRefundedOrAnchoredTwice(@TempDir Path folder)
      throws IOException {
    try (var business = new Business();
        var evmNode = FaultProxy.before(business.stack.anvil().url());
        var solanaNode = FaultProxy.before(business.stack.solana().node().url())) {
      Daemon daemon = business.newDaemon(business.stack.postgres().newDatabase());
      daemon
          .config()
          .set("chains.anvil.rpc", List.of(evmNode.url()))
          .set("chains.solana.rpc", List.of(solanaNode.url()));
      var operator = new Operator(daemon);
      // The worst moment for a backup: everything is decided, and nothing is signed yet.
      evmNode.when(rpc("eth_estimateGas")).refuse(503, "later");
      solanaNode.when(rpc("simulateTransaction")).refuse(503, "later");
      daemon.start();
      String token =
          operator
              .admin("mint-token", business.evm.wallet().address(), "--scope=issuer")
              .get("token")
              .asString();
      String early = business.newContent();
      business.payOnBothChains(List.of(early, NOT_A_CID));
      List<String> records =
          List.of(certify(daemon, token, "anvil"), certify(daemon, token, "solana"));
      records.forEach(hash -> awaitCertificate(daemon, hash, "anchoring"));
      daemon.await(
          "three outcomes to be owed",
          () -> daemon.api().get("/v1/status").json().findValuesAsString("unsettled"),
          List.of("2", "1")::equals);
      Path old = folder.resolve("old.gz");
      operator.admin("backup", old);

      evmNode.heal();
      solanaNode.heal();
      String late = business.newContent();
      business.payOnBothChains(List.of(early, late, NOT_A_CID));
      records.forEach(hash -> awaitCertificate(daemon, hash, "anchored"));
      awaitSettled(daemon, 10);
      List<Instant> periods = periods(daemon, early, late);
      daemon.stop();
      long sent = business.operatorTransactions();
      int landed = business.treasuryTransactions();

      daemon.config().remove("database").set("data_dir", folder.resolve("data").toString());
      operator.admin("restore", old);
      operator.run("recover");
      daemon.start();

      assertThat(periods(daemon, early, late)).isEqualTo(periods);
      assertThat(daemon.gateway().get("/ipfs/" + late).body())
          .isEqualTo(business.stack.outsider().cat(late));
      // New work for every sender shows that each has had its turn at the old.
      business.payOnBothChains(List.of(NOT_A_CID));
      Stream.concat(
              records.stream(),
              Stream.of("anvil", "solana").map(chain -> certify(daemon, token, chain)))
          .toList()
          .forEach(hash -> awaitCertificate(daemon, hash, "anchored"));
      assertThat(awaitSettled(daemon, 12)).hasSize(12);
      assertThat(business.operatorTransactions())
          .as("a rejection and an anchor")
          .isEqualTo(sent + 2);
      assertThat(business.treasuryTransactions())
          .as("a payment, a refund and an anchor")
          .isEqualTo(landed + 3);
      assertThat(operator.run("ledger", "check").get("problems")).isEmpty();

      Path recent = folder.resolve("recent");
      operator.admin("backup", recent);
      JsonNode books = operator.run("ledger", "export");
      daemon.stop();
      daemon.config().database(business.stack.postgres().newDatabase());
      assertRefusesDamage(operator, recent);
      operator.admin("restore", recent);
      assertThat(operator.run("ledger", "export")).isEqualTo(books);
      assertThat(operator.log("restore")).hasSize(2);
      assertThatThrownBy(() -> operator.admin("restore", recent)).hasMessageContaining("not empty");
    }
  }

  private static void assertRefusesDamage(Operator operator, Path backup) throws IOException {
    assertThat(Files.getPosixFilePermissions(backup))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThatThrownBy(() -> operator.admin("backup", backup)).hasMessageContaining("exists");
    String text = Files.readString(backup);
    for (String damaged :
        List.of(text.substring(0, text.length() / 2), text.replace("refunded", "accepted"))) {
      Path file = Files.writeString(backup.resolveSibling("damaged"), damaged);
      assertThatThrownBy(() -> operator.admin("restore", file))
          .hasMessageContaining("cut short or has been changed");
    }
    assertThatThrownBy(() -> operator.admin("restore", operator.daemon().configFile()))
        .hasMessageContaining("not a backup");
  }

  private static List<Instant> periods(Daemon daemon, String... cids) {
    return Stream.of(cids)
        .map(
            cid ->
                daemon.await(
                    cid + " to be pinned and up to date",
                    () -> daemon.api().get("/v1/content/" + cid).json(),
                    it ->
                        it.path("upToDate").asBoolean()
                            && it.path("state").asString().equals("pinned")))
        .map(content -> Instant.parse(content.get("paidUntil").asString()))
        .toList();
  }
}

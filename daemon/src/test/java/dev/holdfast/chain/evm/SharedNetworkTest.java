package dev.holdfast.chain.evm;

import static dev.holdfast.chain.evm.FollowedRegistry.ACCEPT;
import static dev.holdfast.chain.evm.FollowedRegistry.REJECT;
import static dev.holdfast.testchain.FaultProxy.any;
import static dev.holdfast.testchain.FaultProxy.rpc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.app.daemon.Settings;
import dev.holdfast.chain.anchor.AnchorFollower;
import dev.holdfast.chain.anchor.AnchorQueue;
import dev.holdfast.chain.anchor.AnchorSource;
import dev.holdfast.chain.anchor.AnchorStore;
import dev.holdfast.chain.anchor.RecordHash;
import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.BulkSessions;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.db.DatabaseSettings;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Postgres;
import java.io.Reader;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

/** Two registries and a certificate contract with one key, turned by hand. */
@Tag("stack")
class SharedNetworkTest {
  private final FollowedRegistry one = new FollowedRegistry();
  private final FollowedRegistry two = new FollowedRegistry();
  private final Map<String, Map<String, Object>> entries = new LinkedHashMap<>();
  private final Waiting certificates = new Waiting();
  private final List<Step> followers = new ArrayList<>();
  private final Set<Step> senders = new HashSet<>();

  @TempDir Path folder;

  /** Certificates that are due for ever, so that only the outbox keeps one from going twice. */
  private static final class Waiting implements AnchorQueue {
    private final List<Request> requests = new ArrayList<>();

    void add(int count) {
      for (int i = 0; i < count; i++) {
        var hash = new RecordHash("%064x".formatted(i + 1));
        requests.add(
            new Request(hash, "deed", Cid.parse(FollowedRegistry.CID), Instant.EPOCH, null));
      }
    }

    @Override
    public List<Request> due() {
      return List.copyOf(requests);
    }

    @Override
    public void putOff(Request request, Duration wait, @Nullable String obstacle) {
      requests.remove(request);
      requests.add(request);
    }
  }

  @BeforeEach
  void shareTheKey() {
    Evm owner = two.evm.as(two.evm.owner());
    owner.wallet().send(owner.registry().setOperator(one.evm.operator().address()));
    entries.put(one.name, standalone(one));
    entries.put(
        two.name,
        Map.of(
            "network",
            one.name,
            "registry",
            two.evm.deployment().registry(),
            "start_block",
            two.evm.deployment().startBlock()));
  }

  @AfterEach
  void close() {
    one.close();
    two.close();
  }

  @Test
  void aMixedBurstIsSentInTurnsUnderOneSequenceOfNonces() {
    start();
    certificates.add(3);
    for (FollowedRegistry rig : List.of(one, two)) {
      rig.pay(1);
      rig.decide(ACCEPT);
      rig.pay(2);
      rig.decide(REJECT);
    }
    turn(12);

    assertThat(List.of(one.statuses(), two.statuses()))
        .containsOnly(List.of("accepted", "refunded"));
    String first = one.evm.deployment().registry();
    String second = two.evm.deployment().registry();
    String anchor = one.evm.deployment().certificates();
    assertThat(sent("lower(recipient)"))
        .containsExactly(first, second, anchor, first, second, anchor, anchor);
    assertThat(sent("result")).containsOnly("succeeded");
    assertThat(one.operatorTransactions()).isEqualTo(7);
    assertThat(one.proxy.count(rpc("eth_sendRawTransaction"))).isEqualTo(7);
    assertThat(one.column("anchor_event", "kind", "id")).hasSize(3);
  }

  @Test
  void threeFollowersCostOnePollUnlessItHasAged() {
    start();
    turn(1);
    one.proxy.forgetCalls();
    turn(5);
    assertThat(one.proxy.count(rpc("finalized"))).isEqualTo(5);
    assertThat(one.proxy.count(rpc("latest"))).isEqualTo(5);

    followers.getFirst().step();
    two.pay(1);
    one.clock.skip(Duration.ofSeconds(3));
    followers.get(1).step();
    assertThat(two.amounts()).containsExactly(1L);
  }

  @Test
  void followersThatBlameOneProviderAtOnceLeaveItOnce() {
    entries.get(one.name).put("rpc", List.of(one.proxy.url(), one.spare.url()));
    Heads heads = start().networks().registries().getFirst().contract().network().heads();
    List<Heads.Reader> readers = List.of(heads.new Reader(), heads.new Reader());
    readers.forEach(Heads.Reader::next);

    readers.forEach(Heads.Reader::changeProvider);

    heads.new Reader().next();
    assertThat(one.spare.count(rpc("latest"))).isOne();
  }

  @Test
  void twoEntriesWithProvidersOfTheirOwnShareTheNoncesOfTheirKey() {
    entries.put(two.name, standalone(two));
    start();
    assertThat(senders).hasSize(1);
    for (FollowedRegistry rig : List.of(one, two)) {
      rig.pay(1);
      rig.decide(ACCEPT);
    }
    turn(4);

    assertThat(sent("result")).containsExactly("succeeded", "succeeded");
    assertThat(two.statuses()).containsExactly("accepted");
    assertThat(two.proxy.count(rpc("eth_sendRawTransaction"))).isOne();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEntryWhoseProviderIsDownHoldsUpNoOther(boolean afterSending) {
    entries.put(two.name, standalone(two));
    start();
    for (FollowedRegistry rig : List.of(one, two)) {
      rig.pay(1);
      rig.decide(ACCEPT);
    }
    Step sender = senders.iterator().next();
    if (afterSending) {
      sender.step();
      one.anvil.mine(1);
    }
    one.proxy.when(any()).refuse(502, "Bad Gateway");

    assertThatThrownBy(sender::step).isInstanceOf(Outage.class);
    one.anvil.mine(1);

    two.follow();
    assertThat(two.statuses()).containsExactly("accepted");
  }

  @Test
  void aRegistryThatRefusesTheKeyHoldsUpNoOther() {
    Evm owner = one.evm.as(one.evm.owner());
    owner.wallet().send(owner.registry().setOperator(owner.wallet().address()));
    start();
    for (FollowedRegistry rig : List.of(one, two)) {
      rig.pay(1);
      rig.decide(ACCEPT);
    }
    assertThatThrownBy(senders.iterator().next()::step)
        .hasMessageContaining("the contract's operator is");
    turn(2);

    assertThat(two.statuses()).containsExactly("accepted");
  }

  @Test
  void whatWasSignedForAnEntryThatIsGoneIsCalledOff() {
    start();
    two.pay(1);
    two.decide(ACCEPT);
    one.proxy.when(rpc("eth_sendRawTransaction")).times(1).refuse(502, "Bad Gateway");
    turn(1);
    entries.remove(two.name);
    start();
    one.pay(1);
    one.decide(ACCEPT);
    turn(6);

    assertThat(sent("lower(recipient)"))
        .containsExactly(one.evm.operator().address(), one.evm.deployment().registry());
    assertThat(one.statuses()).containsExactly("accepted");
    two.follow();
    assertThat(two.statuses()).containsExactly("escrowed");
  }

  @Test
  void theMigrationKeepsOneTransactionForEachNonceThatTwoEntriesSigned() {
    try (var old = new Database(DatabaseSettings.of(Postgres.shared().newDatabase()))) {
      BulkSessions.migrateTo(old, 15);
      old.jdbi()
          .useHandle(
              db ->
                  db.createScript(
                          """
                  INSERT INTO chain (name, identity, escrow) VALUES
                    ('a', 'eip155:1:0xA', true), ('b', 'eip155:1:0xB', true), ('c', 'eip155:2:0xA', true);
                  INSERT INTO evm_transaction
                  SELECT chain, 'key', nonce, 'to', '0x', 1, to_timestamp(time), result, 1, hash
                  FROM (VALUES ('a', 0, 1, 'succeeded', '0x1'), ('b', 0, 2, 'replaced', NULL), ('a', 1, 3, NULL, NULL),
                    ('b', 1, 4, NULL, NULL), ('c', 0, 5, NULL, NULL)) sent (chain, nonce, time, result, hash);
                  INSERT INTO evm_attempt SELECT chain, sender, nonce, chain, '0x', 1, 1, now() FROM evm_transaction;
                  """)
                      .execute());
      old.migrate();

      var outbox = new Outbox(old.jdbi(), 1, "key");
      assertThat(outbox.latestUpTo(0).orElseThrow().result()).isEqualTo("succeeded");
      assertThat(outbox.attempts(outbox.latestUpTo(1).orElseThrow()))
          .extracting(Outbox.Attempt::hash)
          .containsExactly("b");
      assertThat(new Outbox(old.jdbi(), 2, "key").latestUpTo(1).orElseThrow().source())
          .isEqualTo("c");
    }
  }

  private Map<String, Object> standalone(FollowedRegistry rig) {
    return new HashMap<>(
        Map.of(
            "rpc", List.of(rig.proxy.url()),
            "chain_id", rig.anvil.chainId(),
            "registry", rig.evm.deployment().registry(),
            "start_block", rig.evm.deployment().startBlock(),
            "confirmations", 1,
            "operator_key_file", one.evm.operatorKeyFile().toString(),
            "settle_interval", "0s"));
  }

  private Settings start() {
    Path file = folder.resolve("holdfast.yaml");
    var contract = Map.of("contract", one.evm.deployment().certificates());
    JsonMapper.shared()
        .writeValue(
            file,
            Map.of(
                "data_dir",
                "data",
                "chains",
                entries,
                "certificates",
                Map.of("chains", Map.of(one.name, contract))));
    Settings settings = Settings.load(file, Map.of(), one.clock);
    followers.clear();
    senders.clear();
    for (PaymentSource source : settings.chains()) {
      followers.add(source.follower(one.store));
      senders.add(source.settler(one.jdbi).orElseThrow());
    }
    AnchorSource anchors = settings.certificates().chains().getFirst();
    followers.add(new AnchorFollower(anchors, new AnchorStore(one.jdbi), () -> {}));
    senders.add(anchors.sender(one.jdbi, certificates).orElseThrow());
    return settings;
  }

  private void turn(int blocks) {
    for (int i = 0; i < blocks; i++) {
      senders.forEach(one::turn);
      one.anvil.mine(1);
      followers.forEach(Step::step);
    }
  }

  /** A column of the key's transactions. */
  private List<String> sent(String column) {
    String sql =
        "SELECT " + column + " FROM evm_transaction WHERE lower(sender) = ? ORDER BY nonce";
    return one.jdbi.withHandle(
        db -> db.select(sql, one.evm.operator().address()).mapTo(String.class).list());
  }
}

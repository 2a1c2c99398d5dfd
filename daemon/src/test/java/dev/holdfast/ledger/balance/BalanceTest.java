package dev.holdfast.ledger.balance;

import static dev.holdfast.ledger.balance.Customer.PLENTY;
import static dev.holdfast.ledger.balance.Customer.refusal;
import static dev.holdfast.testchain.Samples.randomBytes;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.app.daemon.Settings;
import dev.holdfast.ledger.journal.LocalSource;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.db.DatabaseSettings;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.serve.denylist.AdminBlocks;
import dev.holdfast.serve.pinning.PrepaidPins;
import dev.holdfast.serve.signin.Wallets;
import dev.holdfast.testchain.Stack;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import tools.jackson.databind.JsonNode;

/** Every wallet is funded at the start, so that the class waits for finality only once. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("stack")
class BalanceTest {
  private static final long SMALL = 65_536;
  private static final long STEP = 3_600;

  private final Stack stack = Stack.shared();
  private final Settings settings =
      Settings.load(stack.daemon().configFile(), Map.of(), Clock.systemUTC());
  private final DrawRules rules = new DrawRules(settings.accounts(), settings.policy());
  private final Database database = new Database(DatabaseSettings.of(stack.database()));
  private final Jdbi jdbi = database.jdbi();
  private final List<Customer> customers = new ArrayList<>();

  private final Customer renewing = customer(PLENTY);
  private final Customer leaving = customer(PLENTY);
  private final Customer staying = customer(PLENTY);
  private final Customer unlucky = customer(SMALL * STEP * 10);
  private final Customer poor = customer(200_000);
  private final Customer modest = customer(3 << 20);
  private final Customer low = customer(SMALL * 600);
  private final Customer hasty = customer(SMALL * 5);
  private final Customer barred = customer(PLENTY);
  private final Customer uploader = customer(PLENTY);

  @AfterAll
  void leaveNothingDrawing() {
    customers.forEach(Customer::deleteAll);
    database.close();
  }

  @Test
  void aPinPaysItsMeasuredSizeForAStepAndRenewsAheadOfExpiry() {
    String cid = content(100_000);
    long size = stack.outsider().size(cid);
    String id = renewing.pin(cid);
    Instant until = pinnedUntil(renewing.awaitStatus(id, "pinned"));

    JsonNode account = renewing.account();
    assertThat(account.path("spent").asLong()).isEqualTo(size * STEP);
    assertThat(account.path("balance").asLong()).isEqualTo(PLENTY - size * STEP);
    assertThat(account.at("/usage/bytes").asLong()).isEqualTo(size);
    assertThat(Instant.parse(account.path("runsOutAt").asString()))
        .isEqualTo(until.plusSeconds(PLENTY / size - STEP));
    assertThat(stack.api().content(cid).paidUntil()).isEqualTo(until);
    assertThat(stack.gateway().get("/ipfs/" + cid).status()).isEqualTo(200);

    drawer(until.minusSeconds(1_201)).drawFor(wallet(renewing));
    assertThat(stack.api().content(cid).payments()).hasSize(1);
    drawer(until.minusSeconds(1_200)).drawFor(wallet(renewing));

    renewing.awaitAccount(it -> it.path("spent").asLong() == 2 * size * STEP);
    assertThat(stack.api().content(cid).paidUntil())
        .isEqualTo(until.plusSeconds(STEP))
        .isEqualTo(pinnedUntil(renewing.awaitStatus(id, "pinned")));
  }

  @Test
  void eachWalletPaysItsOwnWayAndADeleteShortensNothing() {
    String cid = content(100);
    String left = leaving.pin(cid);
    String stayed = staying.pin(cid);
    leaving.awaitStatus(left, "pinned");
    staying.awaitStatus(stayed, "pinned");
    Instant paidUntil = requireNonNull(stack.api().content(cid).paidUntil());

    leaving.delete(left).orFail();
    drawer(paidUntil).drawFor(wallet(leaving));

    assertThat(stack.api().content(cid).paidUntil()).isEqualTo(paidUntil);
    assertThat(stack.api().content(cid).payments()).hasSize(2);
    assertThat(staying.get("/v1/pins").json().path("count").asInt()).isOne();
    assertThat(List.of(leaving, staying))
        .allSatisfy(it -> assertThat(it.account().path("spent").asLong()).isEqualTo(SMALL * STEP));
  }

  @Test
  void contentThatNeverComesHoldsUpNoOtherPinAndCostsNothing() {
    String dead = unlucky.pin(Cid.of(Codec.RAW, randomBytes(32)).toString());
    unlucky.awaitStatus(dead, "pinning");

    unlucky.awaitStatus(unlucky.pin(content(100)), "pinned");
    assertThat(unlucky.account().path("reserved").asLong()).isPositive();
    unlucky.delete(dead).orFail();

    assertThat(unlucky.account().path("reserved").asLong()).isZero();
    assertThat(unlucky.account().path("spent").asLong()).isEqualTo(SMALL * STEP);
  }

  @Test
  void contentThatIsTooLargeForTheBalanceFailsAndCostsNothing() {
    JsonNode failed = poor.awaitStatus(poor.pin(content(250_000)), "failed");

    assertThat(failed.at("/info/reason").asString()).isEqualTo("INSUFFICIENT_FUNDS");
    assertThat(poor.account().path("balance").asLong()).isEqualTo(200_000);
    assertThat(poor.account().path("reserved").asLong()).isZero();
  }

  @Test
  void contentThatOutgrowsItsReservationIsKeptUntilTheBalanceIsEmpty() {
    String cid = content(1_000_000);
    long size = stack.outsider().size(cid);

    JsonNode ended = modest.awaitStatus(modest.pin(cid), "failed");

    assertThat(ended.at("/info/reason").asString()).isEqualTo("INSUFFICIENT_FUNDS");
    assertThat(modest.account().path("spent").asLong()).isEqualTo(3 * size);
    assertThat(stack.api().content(cid).payments().getFirst().status()).isEqualTo("refunded");
  }

  @Test
  void anEmptyBalanceRefusesNewPinsAndADepositResumesTheOldOnes() {
    String id = low.pin(content(100));
    low.awaitAccount(it -> it.path("spent").asLong() == SMALL * 600);
    Instant until = pinnedUntil(low.awaitStatus(id, "pinned"));

    assertThat(refusal(low.post("/v1/pins", Map.of("cid", content(100)))))
        .isEqualTo("409 INSUFFICIENT_FUNDS");
    stack.solana().deposit(low.address(), 1_000_000);

    low.await("/v1/pins/" + id, pin -> pinnedUntil(pin).equals(until.plusSeconds(STEP)));
  }

  @Test
  void blockedContentDrawsNothingAndOnlyAPinThatWasPaidForResumes() {
    String cid = content(100);
    String old = barred.pin(cid);
    Instant until = pinnedUntil(barred.awaitStatus(old, "pinned"));

    new AdminBlocks(jdbi).block(Cid.parse(cid), "a test");
    String late = barred.pin(cid);
    stack.daemon().awaitContent(cid, it -> it.payments().getLast().status().equals("refunded"));
    drawer(until.minusSeconds(60)).drawFor(wallet(barred));

    assertThat(barred.awaitStatus(old, "failed").at("/info/reason").asString())
        .isEqualTo("BLOCKED");
    assertThat(barred.account().path("spent").asLong()).isEqualTo(SMALL * STEP);
    assertThat(barred.account().path("reserved").asLong()).isZero();

    new AdminBlocks(jdbi).unblock(Cid.parse(cid), "a test");
    stack.awaitPinned(cid);
    drawer(until).drawFor(wallet(barred));

    barred.await("/v1/pins/" + old, pin -> pinnedUntil(pin).equals(until.plusSeconds(STEP)));
    barred.awaitStatus(late, "failed");
  }

  @Test
  void concurrentRequestsAndDrawersNeverOverdraw() {
    hasty.funded();
    List<String> cids = Stream.generate(() -> content(100)).limit(12).toList();
    List<Integer> statuses;
    try (var threads = Executors.newVirtualThreadPerTaskExecutor()) {
      statuses =
          cids.stream()
              .map(cid -> CompletableFuture.supplyAsync(() -> addAndDraw(cid), threads))
              .toList()
              .stream()
              .map(CompletableFuture::join)
              .toList();
    }

    hasty.awaitAccount(it -> it.path("balance").asLong() == 0 && it.path("reserved").asLong() == 0);

    assertThat(statuses).containsOnly(202, 409).filteredOn(it -> it == 202).hasSizeBetween(1, 5);
    assertThat(hasty.account().path("spent").asLong()).isEqualTo(SMALL * 5);
  }

  @Test
  void anUploadWaitsUntilItIsPinnedAndCostsOnceIfItIsSentTwice() {
    Cid cid = Cid.parse(content(100));
    var caller = wallet(uploader);

    PinRequest first = prepaidPins().pinAndWait(caller, cid, 111, "photo");
    assertThat(stack.gateway().get("/ipfs/" + cid).status()).isEqualTo(200);
    PinRequest second = prepaidPins().pinAndWait(caller, cid, 111, "photo");

    assertThat(second.id()).isEqualTo(first.id());
    assertThat(uploader.account().path("spent").asLong()).isEqualTo(SMALL * STEP);
    assertThatThrownBy(
            () -> prepaidPins().pinAndWait(caller, Cid.parse(content(1)), 2 * PLENTY, null))
        .isInstanceOfSatisfying(HttpError.class, it -> assertThat(it.status()).isEqualTo(409));
  }

  private int addAndDraw(String cid) {
    int status = hasty.post("/v1/pins", Map.of("cid", cid)).status();
    drawer(Instant.now()).drawFor(wallet(hasty));
    return status;
  }

  /** Another daemon's, for which it is this time. */
  private BalanceCharger drawer(Instant now) {
    Clock clock = Clock.fixed(now, ZoneOffset.UTC);
    return new BalanceCharger(
        jdbi, new LocalSource(jdbi, LocalSource.BALANCES, clock), rules, _ -> true, clock);
  }

  private PrepaidPins prepaidPins() {
    Clock clock = Clock.systemUTC();
    var search = new PinSearch(jdbi, clock);
    return new PrepaidPins(
        new PinRequests(new LocalSource(jdbi, LocalSource.BALANCES, clock), rules, search),
        search,
        clock);
  }

  @BeforeAll
  void awaitFinality() {
    customers.forEach(Customer::funded);
  }

  private Customer customer(long byteSeconds) {
    customers.add(new Customer().deposit(byteSeconds));
    return customers.getLast();
  }

  private String content(int size) {
    return stack.outsider().add(randomBytes(size));
  }

  private static Wallet wallet(Customer customer) {
    return Wallets.parse(customer.address());
  }

  private static Instant pinnedUntil(JsonNode pin) {
    return Instant.parse(pin.at("/info/pinned_until").asString());
  }
}

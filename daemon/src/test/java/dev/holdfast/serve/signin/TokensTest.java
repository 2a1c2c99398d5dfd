package dev.holdfast.serve.signin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.ledger.balance.Wallet;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.db.DatabaseSettings;
import dev.holdfast.testchain.Postgres;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("stack")
class TokensTest {
  private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");
  private static final Wallet WALLET = new Wallet("0x" + "ab".repeat(20));

  private final Database database =
      new Database(DatabaseSettings.of(Postgres.shared().newDatabase()));

  @BeforeAll
  void migrate() {
    database.migrate();
  }

  @AfterAll
  void close() {
    database.close();
  }

  @Test
  void aTokenEndsOnTimeAndIsForgottenLater() {
    String token = issue(2);

    assertThat(onDay(1).verify(token).wallet()).isEqualTo(WALLET);
    assertThatThrownBy(() -> onDay(2).verify(token)).hasMessageContaining("ended at");
    onDay(10).purge();
    assertThatThrownBy(() -> onDay(1).verify(token)).hasMessageContaining("not one of ours");
  }

  @Test
  void anOldKeyVerifiesThroughTheOverlapAndALaterRotationCannotProlongThat() {
    String old = issue(100);
    TokenKeys.Rotation rotation =
        database.jdbi().inTransaction(db -> TokenKeys.rotate(db, day(30)));
    String fresh = issue(100);
    database.jdbi().useTransaction(db -> TokenKeys.rotate(db, day(60)));

    assertThat(rotation.tokensCutShort()).isOne();
    assertThat(new String(Base64.getUrlDecoder().decode(fresh.split("\\.", 2)[0]), UTF_8))
        .contains(rotation.kid());
    assertThat(onDay(29).verify(old).wallet()).isEqualTo(WALLET);
    assertThatThrownBy(() -> onDay(30).verify(old)).isInstanceOf(Unproven.class);
    assertThat(onDay(30).verify(fresh).wallet()).isEqualTo(WALLET);
  }

  @Test
  void anAlteredTokenIsRefused() {
    String[] one = issue(1).split("\\.", 3);
    String[] other = issue(1).split("\\.", 3);

    for (String bad :
        List.of(
            one[0] + "." + other[1] + "." + one[2],
            encoded("{\"alg\":\"none\"}") + "." + one[1] + ".",
            encoded("null") + "." + one[1] + "." + one[2],
            one[0] + "." + encoded("null") + "." + one[2],
            one[0] + "." + encoded("{}") + "." + one[2],
            "..")) {
      assertThatThrownBy(() -> onDay(0).verify(bad)).as(bad).isInstanceOf(Unproven.class);
    }
  }

  @Test
  void w3AuthIsRefusedUnlessItIsSwitchedOn() {
    assertThatThrownBy(() -> new Authenticator(onDay(0), false).caller("Bearer ZXRoLQ=="))
        .hasMessageContaining("switched off");
  }

  @Test
  void aTokenKeepsAScopeThatNoCapabilityOffersAndGainsNoOther() {
    Set<Scope> scopes = Set.of(new Scope("removed"), Scope.PINS_READ);
    Caller caller = onDay(0).verify(onDay(0).issue(WALLET, scopes, day(1), "").token());

    assertThat(caller.scopes()).isEqualTo(scopes);
    assertThatThrownBy(() -> caller.allowedTo(new Scope("vault")))
        .hasMessageContaining("lacks the scope vault");
  }

  private String issue(int untilDay) {
    return onDay(0).issue(WALLET, Scope.forClients(), day(untilDay), "").token();
  }

  private Tokens onDay(int day) {
    return new Tokens(database.jdbi(), Clock.fixed(day(day), ZoneOffset.UTC));
  }

  private static Instant day(int day) {
    return START.plus(Duration.ofDays(day));
  }

  private static String encoded(String json) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(json.getBytes(UTF_8));
  }
}

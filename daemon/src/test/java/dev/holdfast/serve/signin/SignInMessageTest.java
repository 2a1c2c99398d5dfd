package dev.holdfast.serve.signin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.ledger.balance.Wallet;
import dev.holdfast.platform.config.ConfigException;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class SignInMessageTest {
  private static SignInMessage message(boolean evm, Set<Scope> scopes, String label) {
    return new SignInMessage(
        "pin.example.org",
        new Wallet(evm ? "0x" + "ab".repeat(20) : "1".repeat(32)),
        evm ? 137 : 0,
        "12345678",
        Optional.of(Instant.parse("2031-01-01T00:00:00Z")),
        Optional.of(Instant.EPOCH),
        scopes,
        label);
  }

  @Property(seed = "1", tries = 100)
  void ourOwnMessageReadsBack(
      @ForAll boolean evm,
      @ForAll @Size(min = 1, max = 4) Set<Scope> scopes,
      @ForAll @AlphaChars String label) {
    SignInMessage message = message(evm, scopes, label);

    assertThat(SignInMessage.parse(message.text(Instant.EPOCH))).isEqualTo(message);
  }

  @Property(seed = "2", tries = 500)
  void aDamagedLineIsRefusedOrLeavesTheWalletAndScopesAlone(
      @ForAll boolean evm, @ForAll @IntRange(max = 12) int line, @ForAll String text) {
    SignInMessage message = message(evm, Set.of(Scope.PINS_READ), "label");
    var lines = new ArrayList<>(message.text(Instant.EPOCH).lines().toList());
    lines.set(line, text);

    try {
      SignInMessage read = SignInMessage.parse(String.join("\n", lines));
      assertThat(read.wallet()).isEqualTo(message.wallet());
      assertThat(read.scopes()).isEqualTo(message.scopes());
    } catch (IllegalArgumentException refusal) {
      assertThat(refusal).hasMessageMatching(".{20,200}");
    }
  }

  @Test
  void noDomainOfTheGatewayCanBeConfigured() {
    URI gateway = URI.create("https://files.example.org");
    for (String name : List.of("files.example.org:443", "localhost:8788", "a.ipfs.example.org")) {
      assertThatThrownBy(() -> Domains.of(List.of(name), 8787, 8788, gateway))
          .isInstanceOf(ConfigException.class);
    }
    assertThat(Domains.of(List.of("example.org"), 8787, 8788, gateway).closestTo("https://x.test"))
        .isEqualTo("example.org");
  }
}

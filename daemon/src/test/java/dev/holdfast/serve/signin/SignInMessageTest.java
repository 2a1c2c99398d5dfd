package dev.holdfast.serve.signin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.app.daemon.Capability;
import dev.holdfast.platform.config.ConfigException;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SignInMessageTest {
  private static final Scope VAULT = new Scope("vault");
  private static final List<Scope> OFFERED =
      Stream.concat(Capability.allScopes().stream(), Stream.of(VAULT)).toList();

  private static SignInMessage message(boolean evm, Set<Scope> scopes, String label) {
    return new SignInMessage(
        "pin.example.org",
        Wallets.parse(evm ? "0x" + "ab".repeat(20) : "1".repeat(32)),
        evm ? 137 : 0,
        "12345678",
        Optional.of(Instant.parse("2031-01-01T00:00:00Z")),
        Optional.of(Instant.EPOCH),
        scopes,
        label);
  }

  @Provide
  Arbitrary<Set<Scope>> scopes() {
    return Arbitraries.of(OFFERED).set().ofMinSize(1);
  }

  @Test
  void aNewScopeIsGrantedOnlyToAMessageThatNamesIt() {
    String named = message(true, Set.of(VAULT), "").text(Instant.EPOCH);
    String unnamed = named.substring(0, named.indexOf("\nResources:"));

    assertThat(SignInMessage.parse(named, OFFERED).scopes()).containsExactly(VAULT);
    assertThat(SignInMessage.parse(unnamed, OFFERED).scopes())
        .hasToString("[pins:read, pins:write, account:read, tokens]");
    assertThat(Scope.forClients()).hasToString("[pins:read, pins:write, account:read]");
    assertThatThrownBy(() -> SignInMessage.parse(named, Capability.allScopes()))
        .hasMessageStartingWith(
            "use the scopes [pins:read, pins:write, account:read, tokens, issuer");
  }

  @Property(seed = "1", tries = 100)
  void ourOwnMessageReadsBack(
      @ForAll boolean evm, @ForAll("scopes") Set<Scope> scopes, @ForAll @AlphaChars String label) {
    SignInMessage message = message(evm, scopes, label);

    assertThat(SignInMessage.parse(message.text(Instant.EPOCH), OFFERED)).isEqualTo(message);
  }

  @Property(seed = "2", tries = 500)
  void aDamagedLineIsRefusedOrLeavesTheWalletAndScopesAlone(
      @ForAll boolean evm, @ForAll @IntRange(max = 12) int line, @ForAll String text) {
    SignInMessage message = message(evm, Set.of(Scope.PINS_READ), "label");
    var lines = new ArrayList<>(message.text(Instant.EPOCH).lines().toList());
    lines.set(line, text);

    try {
      SignInMessage read = SignInMessage.parse(String.join("\n", lines), OFFERED);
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

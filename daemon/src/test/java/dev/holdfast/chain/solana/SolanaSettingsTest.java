package dev.holdfast.chain.solana;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.ledger.fold.Price;
import dev.holdfast.platform.config.ConfigFile;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.p2p.solanaj.core.Account;

class SolanaSettingsTest {
  private static final Account KEY = new Account();
  private static final String MINT = new Account().getPublicKeyBase58();
  private static final String VALID =
      """
      rpc: [https://rpc.example.org/KEY]
      treasury: %s
      tokens:
        - symbol: SOL
          prices:
            - {from: 2026-07-01T12:00:00+02:00, price: 20_000_000}
            - {from: 2026-01-01, price: 10000000}
        - symbol: USDC
          mint: %s
          prices:
            - {from: 2026-01-01, price: 3000}
            - {from: 2027-01-01, price: none}
      """
          .formatted(KEY.getPublicKey(), MINT);

  @TempDir private Path directory;

  @Test
  void aPriceHoldsFromItsTimeUntilTheNext() throws IOException {
    DatedPrices prices = read(VALID).prices();

    assertThat(prices.priceAt(DatedPrices.SOL, Instant.parse("2025-12-31T23:59:59Z"))).isEmpty();
    assertThat(prices.priceAt(DatedPrices.SOL, Instant.parse("2026-07-01T09:59:59Z")))
        .contains(new Price(BigInteger.valueOf(10_000_000)));
    assertThat(prices.priceAt(DatedPrices.SOL, Instant.parse("2026-07-01T10:00:00Z")))
        .contains(new Price(BigInteger.valueOf(20_000_000)));
    assertThat(prices.priceAt(MINT, Instant.parse("2027-01-01T00:00:00Z"))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          price: 3000     | price: 0.003          | line 11: tokens.1.prices.0.price: write whole base units
          price: 3000     | price: 0              | above zero
          2027-01-01      | 2026-01-01            | another price starts at the same time
          2027-01-01      | 1.1.2027              | write 2026-07-01
          symbol: SOL     | symbol: BONK          | tokens.0.mint: missing
          symbol: USDC    | symbol: sol           | SOL has no mint
          'treasury: '    | 'treasury: 0x'        | line 2: treasury: write 32 bytes in base58
          tokens:         | token:                | did you mean tokens?
          """)
  void aMistakeNamesItsKeyAndTheFix(String right, String wrong, String message) {
    assertThatThrownBy(() -> read(VALID.replace(right, wrong))).hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aKeypairReadsHoweverItWasSaved(String charset) throws IOException {
    String text = "\ufeff" + json(KEY.getSecretKey()).replace(", ", ",\r\n  ") + "\r\n";
    Files.writeString(directory.resolve("key.json"), text, Charset.forName(charset));

    var settings = read(VALID + "treasury_keypair_file: key.json");

    assertThat(settings.treasuryKeypair()).map(Keypair::toString).contains(settings.treasury());
    assertThat(settings.toString()).doesNotContain("KEY");
  }

  @Test
  void aWrongKeypairIsRefusedWithoutBeingShown() throws IOException {
    byte[] damaged = KEY.getSecretKey().clone();
    damaged[3]++;
    var fixes =
        Map.of(
            json(new Account().getSecretKey()),
            "not of the treasury",
            json(damaged),
            "damaged",
            KEY.getPrivateKeyBase58(),
            "solana-keygen");
    for (var entry : fixes.entrySet()) {
      Files.writeString(directory.resolve("key.json"), entry.getKey());

      assertThatThrownBy(() -> read(VALID + "treasury_keypair_file: key.json"))
          .hasMessageContaining(entry.getValue())
          .hasMessageNotContaining(entry.getKey().substring(1, 16));
    }
  }

  private SolanaSettings read(String text) throws IOException {
    return ConfigFile.read(
        Files.writeString(directory.resolve("holdfast.yaml"), text),
        Map.of(),
        section -> SolanaSettings.read("solana", section, section));
  }

  private static String json(byte[] secret) {
    return IntStream.range(0, secret.length).mapToObj(i -> secret[i] & 0xff).toList().toString();
  }
}

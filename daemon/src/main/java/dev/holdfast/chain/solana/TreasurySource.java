package dev.holdfast.chain.solana;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.chain.anchor.AnchorSource;
import dev.holdfast.chain.anchor.AnchorStore;
import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.ledger.quote.Terms;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.runtime.Step;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jdbi.v3.core.Jdbi;

/** A treasury on one Solana cluster. */
public final class TreasurySource implements PaymentSource {
  private static final int SOL_DECIMALS = 9;

  private final SolanaSettings settings;
  private final SolanaRpc rpc;
  private final TransactionReader reader;
  private final Clock clock;

  TreasurySource(SolanaSettings settings, SolanaRpc rpc, Clock clock) {

    this.settings = settings;
    this.rpc = rpc;
    this.reader =
        new TransactionReader(
            rpc, new TreasuryRules(settings.treasury(), settings.prices()), settings.startSlot());
    this.clock = clock;
  }

  public SolanaSettings settings() {
    return settings;
  }

  @Override
  public AnchorSource anchors(Section section, String memoPrefix) {
    return new SolanaAnchors(
        settings,
        rpc,
        memoPrefix,
        section.secret("keypair", Keypair::parse).or(settings::treasuryKeypair),
        section
            .optional("start_slot", Values.longBetween(0, Long.MAX_VALUE))
            .orElse(settings.startSlot()),
        section.list("trusted_issuers", Addresses::parse));
  }

  @Override
  public String name() {
    return settings.name();
  }

  /** The cluster is tied to the name too, once a node has told which it is. */
  @Override
  public String identity() {
    return "solana:" + settings.treasury();
  }

  @Override
  public boolean hasEscrow() {
    return false;
  }

  @Override
  public Duration pollInterval() {
    return settings.pollInterval();
  }

  @Override
  public Step follower(Journal events) {
    return new SolanaFollower(
        name(), rpc, new AddressScanner(rpc, settings, clock), reader, events, clock);
  }

  @Override
  public Optional<Supplier<BigDecimal>> gas() {
    return settings
        .treasuryKeypair()
        .map(key -> () -> BigDecimal.valueOf(rpc.lamports(key.address()), SOL_DECIMALS));
  }

  /** Has a queue of its own, because a refund that is stuck must not stand before the others. */
  @Override
  public Optional<Step> settler(Jdbi jdbi) {
    return settings
        .treasuryKeypair()
        .map(
            key ->
                new RefundSender(
                    rpc,
                    key,
                    new RefundPlanner(rpc, settings),
                    new RefundQueue(jdbi, name()),
                    new SignatureQueue(jdbi, name()),
                    pollInterval(),
                    clock));
  }

  @Override
  public void rescan(Journal events) {
    events.overwrite(
        name(),
        writer -> {
          writer.resume();
          AnchorStore.rewind(writer.handle(), name());
          new SignatureQueue(events.jdbi(), name()).rewind(settings.startSlot());
        });
  }

  @Override
  public Terms terms() {
    Instant now = clock.instant();
    return new Terms(
        name(),
        "solana",
        settings.publicRpcUrl().map(URI::toString).orElse(null),
        settings.explorerUrl().map(URI::toString).orElse(null),
        /* chainId= */ null,
        /* registry= */ null,
        settings.startSlot(),
        /* operator= */ null,
        /* acceptanceWindow= */ null,
        /* confirmations= */ null,
        settings.treasury(),
        settings.prices().assets().stream()
            .flatMap(asset -> asset.tariffAt(now).map(tariff -> token(asset, tariff)).stream())
            .toList(),
        settings.prices().dated());
  }

  /** A Solana Pay transfer request, whose amount is in whole tokens. */
  @Override
  public Optional<String> paymentUrl(Terms.Token token, BigInteger amount, Purpose.Pin pin) {
    return Optional.of(
        "solana:%s?amount=%s%s&label=Holdfast&memo=%s"
            .formatted(
                settings.treasury(),
                new BigDecimal(amount, token.decimals()).stripTrailingZeros().toPlainString(),
                token.isNative() ? "" : "&spl-token=" + token.address(),
                URLEncoder.encode(Memo.of(pin).text(), UTF_8)));
  }

  /** Positions may differ from the follower's, which counts events as it reads them. */
  @Override
  public List<JournalEntry> history() {
    return new TreasuryHistory(rpc, settings, reader).read();
  }

  private Terms.Token token(DatedPrices.Asset asset, DatedPrices.Tariff tariff) {
    int decimals = asset.isSol() ? SOL_DECIMALS : rpc.mint(asset.address()).decimals();
    return new Terms.Token(
        asset.address(),
        asset.symbol(),
        decimals,
        asset.isSol(),
        tariff.price().perGibDay(),
        tariff.minimum());
  }
}

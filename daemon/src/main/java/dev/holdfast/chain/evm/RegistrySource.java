package dev.holdfast.chain.evm;

import dev.holdfast.chain.anchor.AnchorSource;
import dev.holdfast.chain.anchor.AnchorStore;
import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.quote.Terms;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.runtime.Step;
import java.math.BigDecimal;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** A {@code PinRegistry} as a source of payments. */
public final class RegistrySource implements PaymentSource {
  private final EvmContract contract;
  private final EvmSettings settings;
  private final Registry registry;
  private final LongAdder digestMismatches = new LongAdder();

  RegistrySource(EvmContract contract) {
    this.contract = contract;
    this.settings = contract.settings();
    this.registry = new Registry(contract.node(), contract.address());
  }

  public EvmContract contract() {
    return contract;
  }

  /** What anyone can read of it. */
  public PublicRegistry registry() {
    return new PublicRegistry(contract);
  }

  @Override
  public AnchorSource anchors(Section section, String memoPrefix) {
    return new EvmAnchors(
        new EvmContract(
            contract.network(),
            name(),
            section.required("contract", EvmAddress::parse),
            section
                .optional("start_block", Values.longBetween(0, Long.MAX_VALUE))
                .orElse(contract.startBlock()),
            contract.key()),
        section.list("trusted_issuers", EvmAddress::parse));
  }

  @Override
  public String name() {
    return contract.name();
  }

  @Override
  public String identity() {
    return "eip155:" + settings.chainId() + ":" + contract.address();
  }

  @Override
  public boolean hasEscrow() {
    return true;
  }

  @Override
  public Duration pollInterval() {
    return settings.pollInterval();
  }

  @Override
  public Step follower(Journal events) {
    return follower(events, LogScanner.EVENTS_A_STEP);
  }

  Step follower(Journal events, int eventsAStep) {
    return new EvmFollower(contract, events, eventsAStep, digestMismatches::increment);
  }

  @Override
  public long digestMismatches() {
    return digestMismatches.sum();
  }

  @Override
  public Optional<Supplier<BigDecimal>> gas() {
    return contract.signer().map(key -> () -> new BigDecimal(contract.node().balance(key), 18));
  }

  @Override
  public Optional<Step> settler(Jdbi jdbi) {
    var job = new EvmSettler(contract, registry, jdbi);
    return contract.key().map(key -> contract.network().sender(key, jdbi).with(job));
  }

  @Override
  public void rescan(Journal events) {
    events.overwrite(
        name(),
        writer -> {
          writer.resume();
          AnchorStore.rewind(writer.handle(), name());
          EvmCursor.forget(writer.handle(), name());
        });
  }

  @Override
  public Terms terms() {
    return terms(
        registry.operator(), registry.acceptanceWindow(), registry.tokens(settings.coinSymbol()));
  }

  @Override
  public Terms retiredTerms() {
    return terms(null, null, List.of());
  }

  private Terms terms(@Nullable String operator, @Nullable Long window, List<Terms.Token> tokens) {
    return new Terms(
        name(),
        "evm",
        settings.publicRpc().map(URI::toString).orElse(null),
        settings.explorer().map(URI::toString).orElse(null),
        settings.chainId(),
        contract.address(),
        contract.startBlock(),
        operator,
        window,
        settings.confirmations(),
        /* treasury= */ null,
        tokens,
        /* prices= */ null);
  }

  @Override
  public List<JournalEntry> history() {
    return registry().history();
  }
}

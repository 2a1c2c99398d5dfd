package dev.holdfast.chain.solana;

import static java.util.Objects.requireNonNull;

import dev.holdfast.chain.solana.SolanaRpc.Listed;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads all of a treasury's events once, in memory, by the follower's own rules. */
final class TreasuryHistory implements TransactionReader.Known {
  private static final int ATTEMPTS = 6;

  private final SolanaRpc rpc;
  private final SolanaSettings settings;
  private final TransactionReader reader;
  private final Map<String, Listed> unread = new LinkedHashMap<>();
  private final Map<String, RefundablePayment> payments = new HashMap<>();

  TreasuryHistory(SolanaRpc rpc, SolanaSettings settings, TransactionReader reader) {
    this.rpc = rpc;
    this.settings = settings;
    this.reader = reader;
  }

  List<JournalEntry> read() {
    long slot = patiently(rpc::tip).absoluteSlot();
    var treasury = new Treasury(rpc, settings.treasury());
    list(treasury.wallet(slot));
    for (String mint : settings.prices().mints()) {
      patiently(() -> treasury.tokenAccounts(mint, slot)).forEach(this::list);
    }
    var events = new ArrayList<JournalEntry>();
    while (!unread.isEmpty()) {
      events.addAll(patiently(this::readSome));
    }
    // Sorting is stable, and in one slot a refund comes after its payment.
    events.sort(
        Comparator.comparingLong(JournalEntry::block)
            .thenComparing(it -> it.fact() instanceof JournalEntry.Refunded));
    return TransactionReader.numbered(events, 0);
  }

  @Override
  public Optional<RefundablePayment> payment(String id) {
    return Optional.ofNullable(payments.get(id));
  }

  @Override
  public boolean mayBeUnread(String signature, long bySlot) {
    return unread.containsKey(signature);
  }

  private void list(Treasury.Watched watched) {
    var start = Cursor.start(watched.address(), settings.startSlot());
    var head = new Cursor.Head(watched.slot(), Optional.empty());
    var walk = new SignatureWalk(rpc, start, head, watched.slot(), settings.startSlot(), false);
    var listed = new ArrayList<Listed>();
    while (!walk.isDone()) {
      listed.addAll(patiently(walk::next));
    }
    patiently(walk::finish);
    listed.reversed().forEach(it -> unread.putIfAbsent(it.signature(), it));
  }

  /** Fails only if nothing at all could be read. */
  private List<JournalEntry> readSome() {
    var readings = reader.read(unread.values().stream().limit(SignatureWalk.PAGE).toList(), this);
    var read = readings.stream().filter(it -> it.failure() == null).toList();
    if (read.isEmpty()) {
      var first = readings.getFirst();
      throw new Outage(
          "cannot read " + first.listed().signature(), requireNonNull(first.failure()));
    }
    read.forEach(it -> unread.remove(it.listed().signature()));
    var events = read.stream().flatMap(it -> it.events().stream()).toList();
    events.forEach(event -> RefundablePayment.of(event).ifPresent(it -> payments.put(it.id(), it)));
    return events;
  }

  /** Tries the other providers, and waits long enough for a public node's rate limit to lift. */
  private <T> T patiently(Supplier<T> call) {
    for (int attempt = 1; ; attempt++) {
      try {
        return call.get();
      } catch (Outage e) {
        if (attempt == ATTEMPTS) {
          throw e;
        }
        rpc.rotate();
        Pause.of(settings.pollInterval());
      }
    }
  }
}

package dev.holdfast.chain.solana;

import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.chain.solana.SolanaRpc.Listed;
import dev.holdfast.chain.solana.Treasury.Watched;
import dev.holdfast.platform.runtime.Outage;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Lists the new signatures of the treasury and its token accounts, a page of each at a time. */
final class AddressScanner {
  private static final Duration SWEEP_INTERVAL = Duration.ofMinutes(10);
  private static final Duration STALLED = Duration.ofSeconds(30);

  /**
   * What one turn found. The signatures must be stored with the cursors, or before them.
   *
   * @param complete whether it is known that no address was overlooked
   * @param more whether an address has further pages
   */
  record Scan(
      long head,
      List<Listed> signatures,
      List<Cursor> cursors,
      List<String> problems,
      boolean complete,
      boolean more) {}

  private record Underway(SignatureWalk walk, Watched watched, boolean sweep) {}

  private final SolanaRpc rpc;
  private final SolanaSettings settings;
  private final Clock clock;

  // Walks outlast a turn, so that a rate limit cannot keep a long backlog from ever being listed.
  private final Map<String, Underway> walks = new HashMap<>();
  private final Map<String, BigInteger> listedAtBalance = new HashMap<>();
  private final Map<String, Instant> sweptAt = new HashMap<>();
  private long highestSlot;
  private Instant advancedAt = Instant.MIN;

  AddressScanner(SolanaRpc rpc, SolanaSettings settings, Clock clock) {
    this.rpc = rpc;
    this.settings = settings;
    this.clock = clock;
  }

  Scan scan(Map<String, Cursor> stored) {
    var problems = new ArrayList<String>();
    Cursor.Head head = head(problems);
    Collection<Watched> addresses = addresses(head.slot(), stored.keySet(), problems);
    boolean complete = problems.isEmpty();
    var signatures = new ArrayList<Listed>();
    var cursors = new ArrayList<Cursor>();
    boolean more = false;
    boolean distrust = false;
    for (Watched watched : addresses) {
      Cursor cursor =
          stored.getOrDefault(
              watched.address(), Cursor.start(watched.address(), settings.startSlot()));
      try {
        cursor = turn(watched, cursor, head, signatures);
        more |= walks.containsKey(watched.address());
      } catch (SignatureWalk.Gap | RpcError e) {
        walks.remove(watched.address());
        distrust = true;
        problems.add(Outage.describe(e));
      } catch (Outage e) {
        problems.add(Outage.describe(e));
      }
      cursors.add(cursor);
    }
    if (distrust) {
      rpc.rotate();
    }
    return new Scan(head.slot(), signatures, cursors, problems, complete, more);
  }

  /** Must be called if a scan was not stored, since walks would go on without its signatures. */
  void forget() {
    walks.clear();
    listedAtBalance.clear();
    sweptAt.clear();
  }

  private Cursor turn(Watched watched, Cursor cursor, Cursor.Head head, List<Listed> found) {
    String address = watched.address();
    Underway underway = walks.get(address);
    if (underway == null || !underway.walk().from().equals(cursor)) {
      Instant lastSweep = sweptAt.getOrDefault(address, Instant.MIN);
      boolean sweep = clock.instant().isAfter(lastSweep.plus(SWEEP_INTERVAL));
      if (!sweep && isUnchanged(watched, cursor)) {
        walks.remove(address);
        return cursor.through(head);
      }
      underway =
          new Underway(
              new SignatureWalk(rpc, cursor, head, watched.slot(), settings.startSlot(), sweep),
              watched,
              sweep);
      walks.put(address, underway);
    }
    SignatureWalk walk = underway.walk();
    // The second page usually only confirms the end of the list.
    for (int pages = 0; pages < 2 && !walk.isDone(); pages++) {
      found.addAll(walk.next());
    }
    if (!walk.isDone()) {
      return cursor;
    }
    Cursor reached = walk.finish();
    walks.remove(address);
    underway.watched().balance().ifPresent(balance -> listedAtBalance.put(address, balance));
    if (underway.sweep()) {
      sweptAt.put(address, clock.instant());
    }
    return reached;
  }

  /** Anyone can open token accounts for the treasury, so an idle one must cost no call. */
  private boolean isUnchanged(Watched watched, Cursor cursor) {
    return cursor.throughSlot() > settings.startSlot()
        && watched
            .balance()
            .filter(it -> it.equals(listedAtBalance.get(watched.address())))
            .isPresent();
  }

  private Cursor.Head head(List<String> problems) {
    long slot = rpc.tip().absoluteSlot();
    Instant now = clock.instant();
    if (slot > highestSlot) {
      highestSlot = slot;
      advancedAt = now;
    } else if (now.isAfter(advancedAt.plus(STALLED))) {
      problems.add("no slot after " + highestSlot + " has become final");
      rpc.rotate();
    }
    return new Cursor.Head(slot, rpc.blockTime(slot));
  }

  /** An address that was followed once stays followed, even if its account is closed. */
  private Collection<Watched> addresses(long slot, Set<String> followed, List<String> problems) {
    var treasury = new Treasury(rpc, settings.treasury());
    var addresses = new LinkedHashMap<String, Watched>();
    addresses.put(treasury.wallet(), treasury.wallet(slot));
    for (String mint : settings.prices().mints()) {
      try {
        treasury.tokenAccounts(mint, slot).forEach(it -> addresses.put(it.address(), it));
      } catch (Outage e) {
        problems.add(Outage.describe(e));
      }
    }
    Optional<BigInteger> balance =
        problems.isEmpty() ? Optional.of(BigInteger.ZERO) : Optional.empty();
    followed.forEach(
        address -> addresses.putIfAbsent(address, new Watched(address, slot, balance)));
    return addresses.values();
  }
}

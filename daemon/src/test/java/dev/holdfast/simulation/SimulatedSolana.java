package dev.holdfast.simulation;

import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.p2p.solanaj.utils.Base58;

/** The truth about a Solana treasury. Only final slots are here, since no others are read. */
final class SimulatedSolana {
  static final String TREASURY = base58(1, 32);

  /** Lamports for a GiB-day, chosen so that a lamport buys a whole number of byte-seconds. */
  static final long PRICE = 86_400L << 10;

  /** A transfer to the treasury. With a null {@code cid} it has no memo. */
  record Transfer(
      String signature, long slot, long time, String cid, long lamports, boolean failed) {}

  final List<Transfer> transfers = new ArrayList<>();
  private final List<Long> slotTimes = new ArrayList<>();
  private final Clock clock;

  SimulatedSolana(Clock clock) {
    this.clock = clock;
    advance(1);
  }

  long slot() {
    return slotTimes.size() - 1L;
  }

  long timeOf(long slot) {
    return slotTimes.get((int) slot);
  }

  void advance(int slots) {
    for (int i = 0; i < slots; i++) {
      slotTimes.add(clock.instant().getEpochSecond());
    }
  }

  /** Goes into the newest slot, so {@link #advance} comes first. */
  void land(String cid, long lamports, boolean failed) {
    String signature = base58(transfers.size() + 1, 64);
    transfers.add(new Transfer(signature, slot(), timeOf(slot()), cid, lamports, failed));
  }

  List<Transfer> succeeded() {
    return transfers.stream().filter(it -> !it.failed()).toList();
  }

  List<Model.Purchase> purchases() {
    return succeeded().stream()
        .filter(it -> it.cid() != null)
        .map(it -> new Model.Purchase(it.cid(), it.time(), it.lamports() << 20))
        .toList();
  }

  static String base58(long id, int bytes) {
    return Base58.encode(ByteBuffer.allocate(bytes).put((byte) 9).putLong(id).array());
  }
}

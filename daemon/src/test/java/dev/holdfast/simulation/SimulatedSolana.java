package dev.holdfast.simulation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.simulation.Model.Order;
import dev.holdfast.simulation.Model.Outcome;
import dev.holdfast.simulation.Model.Purchase;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.p2p.solanaj.utils.Base58;
import org.p2p.solanaj.utils.TweetNaclFast;

/** The truth about a Solana treasury. Only final slots are here, since no others are read. */
final class SimulatedSolana {
  private static final byte[] SECRET =
      TweetNaclFast.Signature.keyPair_fromSeed(new byte[32]).getSecretKey();
  static final String TREASURY = Base58.encode(Arrays.copyOfRange(SECRET, 32, 64));
  static final String KEYPAIR =
      Arrays.toString(IntStream.range(0, 64).map(i -> SECRET[i] & 0xff).toArray());

  /** Lamports for a GiB-day, chosen so that a lamport buys one byte-second. */
  static final long PRICE = 86_400L << 30;

  static final int BLOCKHASH_LIFE = 150;
  private static final Pattern REFUND_MEMO = Pattern.compile("HOLDFAST:1:refund:(\\w+)");

  /**
   * A transfer to the treasury, which has no memo if {@code order} is null, or else one from it.
   *
   * @param refunds the signature of the payment that goes back, or null
   */
  record Transfer(
      String signature,
      long slot,
      long time,
      Order order,
      String refunds,
      long lamports,
      boolean failed) {
    Optional<String> memo() {
      return Optional.ofNullable(order)
          .map(it -> (it.parse() ? "parse:" : "pin:") + it.cid())
          .or(() -> Optional.ofNullable(refunds).map(it -> "refund:" + it))
          .map(it -> "HOLDFAST:1:" + it);
    }
  }

  final List<Transfer> transfers = new ArrayList<>();
  private final List<byte[]> offered = new ArrayList<>();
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

  /** The refunds on offer land in the first new slot. */
  void advance(int slots) {
    for (int i = 0; i < slots; i++) {
      slotTimes.add(clock.instant().getEpochSecond());
      offered.forEach(this::landRefund);
      offered.clear();
    }
  }

  /** Goes into the newest slot, so {@link #advance} comes first. Returns its signature. */
  String land(Order order, boolean failed) {
    String signature = base58(transfers.size() + 1, 64);
    long lamports = order == null ? 100_000 : order.byteSeconds();
    transfers.add(new Transfer(signature, slot(), timeOf(slot()), order, null, lamports, failed));
    return signature;
  }

  void offerRefund(byte[] transaction) {
    offered.add(transaction);
  }

  /** A legacy transaction: the signature, a header of four bytes, the keys and the blockhash. */
  private void landRefund(byte[] transaction) {
    String signature = Base58.encode(Arrays.copyOfRange(transaction, 1, 65));
    var bytes = ByteBuffer.wrap(transaction);
    long blockhashSlot = bytes.getLong(69 + 32 * transaction[68] + 1);
    if (find(signature).isPresent() || slot() > blockhashSlot + BLOCKHASH_LIFE) {
      return;
    }
    Matcher memo = REFUND_MEMO.matcher(new String(transaction, ISO_8859_1));
    assertThat(memo.find()).as("a refund's memo").isTrue();
    assertThat(refundOf(memo.group(1))).as("an earlier refund of the same payment").isEmpty();
    long lamports = bytes.order(ByteOrder.LITTLE_ENDIAN).getLong(transaction.length - 8);
    transfers.add(
        new Transfer(signature, slot(), timeOf(slot()), null, memo.group(1), lamports, false));
  }

  Optional<Transfer> find(String signature) {
    return transfers.stream().filter(it -> it.signature().equals(signature)).findAny();
  }

  List<Transfer> succeeded() {
    return transfers.stream().filter(it -> !it.failed()).toList();
  }

  List<Transfer> payments() {
    return succeeded().stream().filter(it -> it.refunds() == null).toList();
  }

  List<Purchase> purchases() {
    return payments().stream().filter(it -> it.order() != null).map(this::purchase).toList();
  }

  private Purchase purchase(Transfer payment) {
    Optional<Transfer> refund = refundOf(payment.signature());
    return new Purchase(
        payment.signature(),
        payment.order(),
        payment.time(),
        refund.isPresent() ? Outcome.REFUNDED : Outcome.OPEN,
        refund.map(Transfer::time).orElse(0L));
  }

  private Optional<Transfer> refundOf(String signature) {
    return transfers.stream().filter(it -> signature.equals(it.refunds())).findAny();
  }

  static String base58(long id, int bytes) {
    return Base58.encode(ByteBuffer.allocate(bytes).put((byte) 9).putLong(id).array());
  }
}

package dev.holdfast.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.simulation.Model.Order;
import dev.holdfast.simulation.Model.Outcome;
import dev.holdfast.simulation.Model.Purchase;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.web3j.crypto.Hash;

/** A simulated block. It knows its ancestors, so any block is also a whole fork. */
final class EvmBlock {
  private static final String PAID =
      Hash.sha3String("PinPaid(uint64,address,uint64,address,uint256,uint256,address,bool,string)");
  private static final String ACCEPTED =
      Hash.sha3String("Accepted(uint64,uint64,uint64,uint64,uint64)");
  private static final String REFUNDED = Hash.sha3String("Refunded(uint64,uint64,uint64,string)");
  private static final String NO_DIGEST = "00".repeat(24);

  sealed interface Action {}

  record Pay(Order order) implements Action {}

  record Settle(long id, Outcome outcome) implements Action {
    boolean accept() {
      return outcome == Outcome.ACCEPTED;
    }
  }

  record Event(long sequence, long block, long time, Action action, String digestBefore) {
    List<String> topics() {
      String signature = action instanceof Settle it ? (it.accept() ? ACCEPTED : REFUNDED) : PAID;
      long subject = action instanceof Settle it ? it.id() : 0xA11CE;
      return List.of(signature, "0x" + words(sequence), "0x" + words(subject));
    }

    String data() {
      return switch (action) {
        case Pay(Order it) ->
            words(time, 0, 1, it.byteSeconds(), 0xA11CE, it.parse() ? 1 : 0, 7 * 32)
                + text(it.cid());
        case Settle it -> it.accept() ? words(time, 1, 1) : words(time, 2 * 32) + text("REASON");
      };
    }

    String digest() {
      String input = digestBefore + String.join("", topics()).replace("0x", "") + data();
      return Hash.sha3(input).substring(2, 50);
    }
  }

  final long number;
  final long time;
  final String hash;

  /** Every event up to the end of this block. */
  final List<Event> events;

  final String digest;
  private final EvmBlock parent;

  /** Runs the actions as the contract does: settling what is not in escrow does nothing. */
  EvmBlock(EvmBlock parent, long id, long time, List<Action> actions) {
    this.parent = parent;
    this.number = parent == null ? 0 : parent.number + 1;
    this.time = time;
    this.hash = "0x" + words(id);
    this.events = new ArrayList<>(parent == null ? List.of() : parent.events);
    String running = parent == null ? NO_DIGEST : parent.digest;
    for (Action action : actions) {
      if (!(action instanceof Settle it) || escrowed().contains(it.id())) {
        events.add(new Event(events.size() + 1L, number, time, action, running));
        running = events.getLast().digest();
      }
    }
    this.digest = running;
  }

  /** The ancestor of that height, or the nearest that there is. */
  EvmBlock at(long height) {
    return number <= height || parent == null ? this : parent.at(height);
  }

  Optional<EvmBlock> withHash(String wanted) {
    return Stream.iterate(this, it -> it != null, it -> it.parent)
        .filter(it -> it.hash.equals(wanted))
        .findFirst();
  }

  List<Long> escrowed() {
    return payments().filter(it -> outcome(it).isEmpty()).map(Event::sequence).toList();
  }

  List<Purchase> purchases() {
    return payments().map(this::purchase).toList();
  }

  private Purchase purchase(Event payment) {
    Optional<Event> outcome = outcome(payment);
    return new Purchase(
        payment.sequence() + ":" + payment.digestBefore() + ":" + payment.time(),
        ((Pay) payment.action()).order(),
        payment.time(),
        outcome.map(it -> ((Settle) it.action()).outcome()).orElse(Outcome.OPEN),
        outcome.map(Event::time).orElse(0L));
  }

  Stream<Event> payments() {
    return events.stream().filter(it -> it.action() instanceof Pay);
  }

  private Optional<Event> outcome(Event payment) {
    return events.stream()
        .filter(it -> it.action() instanceof Settle settle && settle.id() == payment.sequence())
        .findAny();
  }

  static String words(long... values) {
    var hex = new StringBuilder();
    for (long value : values) {
      hex.repeat('0', 48).append(HexFormat.of().toHexDigits(value));
    }
    return hex.toString();
  }

  private static String text(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return words(bytes.length) + HexFormat.of().formatHex(bytes) + "00".repeat(-bytes.length & 31);
  }
}

package dev.holdfast.chain.evm;

import dev.holdfast.contracts.PinRegistry;
import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.Purpose;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.web3j.abi.EventEncoder;

/** One of the registry's sequenced logs, as a provider claims it. */
record RegistryLog(
    long sequence, long block, String transaction, List<String> topics, String data) {
  private static final String PAID = EventEncoder.encode(PinRegistry.PINPAID_EVENT);
  private static final String DEPOSITED = EventEncoder.encode(PinRegistry.DEPOSITED_EVENT);
  private static final String ACCEPTED = EventEncoder.encode(PinRegistry.ACCEPTED_EVENT);
  private static final String REFUNDED = EventEncoder.encode(PinRegistry.REFUNDED_EVENT);
  static final List<String> TOPICS = List.of(PAID, DEPOSITED, ACCEPTED, REFUNDED);

  /**
   * Empty for a log that the filter should not have matched. The digest tells if one was needed.
   */
  static Optional<RegistryLog> from(EvmNode.Log log, String registry) {
    List<String> topics = log.topics();
    if (!registry.equalsIgnoreCase(log.address())
        || Objects.equals(log.removed(), true)
        || log.data() == null
        || topics == null
        || topics.size() != 3
        || !TOPICS.contains(EvmNode.hash(topics.getFirst()))) {
      return Optional.empty();
    }
    return Optional.of(
        new RegistryLog(
            EvmNode.number(topics.get(1)),
            EvmNode.number(log.blockNumber()),
            EvmNode.hash(log.transactionHash()),
            topics.stream().map(EvmNode::hash).toList(),
            log.data()));
  }

  /** The topics and then the data. Throws if they are not hex. */
  byte[] content() {
    var content = ByteBuffer.allocate(topics.size() * Words.WORD + data.length() / 2 - 1);
    topics.forEach(topic -> content.put(unhex(topic)));
    return content.put(unhex(data)).array();
  }

  private static byte[] unhex(String prefixed) {
    return HexFormat.of().parseHex(prefixed.substring(2));
  }

  /**
   * Decodes its {@link #content}. Its fingerprint is the digest of the history that ends with it.
   */
  JournalEntry toEvent(byte[] content, HistoryDigest including) {
    var words = new Words(content, topics.size());
    return new JournalEntry(
        sequence,
        block,
        transaction,
        words.time(0),
        including.digest(),
        fact(new Words(content, topics.size() - 1), words));
  }

  /**
   * Each event has its sequence number and one more value as topics, and its time first in the
   * data.
   */
  private JournalEntry.Fact fact(Words indexed, Words words) {
    String id = Long.toString(sequence);
    String topic = topics.getFirst();

    if (topic.equals(PAID)) {
      return new JournalEntry.Paid(
          id,
          indexed.address(0),
          words.address(4),
          words.address(1),
          words.integer(2),
          new ByteSeconds(words.integer(3)),
          Purpose.pin(words.text(6), words.flag(5)));
    }
    if (topic.equals(DEPOSITED)) {
      return new JournalEntry.Paid(
          id,
          words.address(1),
          words.address(1),
          words.address(2),
          words.integer(3),
          new ByteSeconds(words.integer(4)),
          new Purpose.Deposit(indexed.address(0)));
    }
    String payment = indexed.integer(0).toString();
    return topic.equals(ACCEPTED)
        ? new JournalEntry.Accepted(payment)
        : new JournalEntry.Refunded(payment, words.text(1));
  }
}

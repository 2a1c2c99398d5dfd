package dev.holdfast.chain.evm;

import dev.holdfast.chain.ChainEvent;
import dev.holdfast.chain.Purpose;
import dev.holdfast.contracts.PinRegistry;
import dev.holdfast.ledger.ByteSeconds;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import org.web3j.abi.EventEncoder;
import org.web3j.protocol.core.methods.response.Log;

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

  /** Decodes the log. Its fingerprint is the digest of the history that ends with it. */
  ChainEvent toEvent(History including) {
    var log = new Log();
    log.setTopics(topics);
    log.setData(data);
    String id = Long.toString(sequence);
    BiFunction<BigInteger, ChainEvent.Fact, ChainEvent> event =
        (time, fact) ->
            new ChainEvent(
                sequence,
                block,
                transaction,
                Instant.ofEpochSecond(time.longValueExact()),
                including.digest(),
                fact);
    String topic = topics.getFirst();
    if (topic.equals(PAID)) {
      var paid = PinRegistry.getPinPaidEventFromLog(log);
      return event.apply(
          paid.time,
          new ChainEvent.Paid(
              id,
              EvmAddress.of(paid.payer),
              EvmAddress.of(paid.refundTo),
              EvmAddress.of(paid.token),
              paid.amount,
              new ByteSeconds(paid.byteSeconds),
              Purpose.pin(paid.cid, paid.parse)));
    }
    if (topic.equals(DEPOSITED)) {
      var deposit = PinRegistry.getDepositedEventFromLog(log);
      String payer = EvmAddress.of(deposit.payer);
      return event.apply(
          deposit.time,
          new ChainEvent.Paid(
              id,
              payer,
              payer,
              EvmAddress.of(deposit.token),
              deposit.amount,
              new ByteSeconds(deposit.byteSeconds),
              new Purpose.Deposit(EvmAddress.of(deposit.wallet))));
    }
    if (topic.equals(ACCEPTED)) {
      var accepted = PinRegistry.getAcceptedEventFromLog(log);
      return event.apply(accepted.time, new ChainEvent.Accepted(accepted.id.toString()));
    }
    var refunded = PinRegistry.getRefundedEventFromLog(log);
    return event.apply(
        refunded.time, new ChainEvent.Refunded(refunded.id.toString(), refunded.reason));
  }
}

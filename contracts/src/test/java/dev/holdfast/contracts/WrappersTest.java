package dev.holdfast.contracts;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.TEN;
import static java.math.BigInteger.TWO;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.web3j.abi.EventEncoder;
import org.web3j.crypto.Hash;
import org.web3j.protocol.core.methods.response.Log;
import org.web3j.tx.ReadonlyTransactionManager;
import org.web3j.tx.gas.DefaultGasProvider;

/** Holds the generated wrappers against encodings written out from the ABI specification. */
class WrappersTest {
  private static final String WALLET = "0x000000000000000000000000000000000000a002";

  private final PinRegistry registry =
      PinRegistry.load(
          WALLET, null, new ReadonlyTransactionManager(null, WALLET), new DefaultGasProvider());

  @Test
  void encodesAListOfStructsThatHoldText() {
    var call = registry.reject(List.of(new PinRegistry.Rejection(TEN, "né")));

    assertThat(call.encodeFunctionCall())
        .isEqualTo(
            selector("reject((uint64,string)[])")
                + words(0x20, 1, 0x20, 10, 0x40, 3)
                + padded("6ec3a9"));
  }

  @Test
  void encodesAListOfFixedSizeStructs() {
    var call = registry.accept(List.of(new PinRegistry.Acceptance(ONE, TWO, TEN, new byte[32])));

    assertThat(call.encodeFunctionCall())
        .isEqualTo(
            selector("accept((uint64,uint64,uint64,bytes32)[])") + words(0x20, 1, 1, 2, 10, 0));
  }

  @Test
  void decodesAStruct() {
    var values = registry.payment(ONE).decodeFunctionResponse(words(0, 10, 0xa002, 2, 7, 8, 9));

    var payment = (PinRegistry.Payment) values.getFirst();
    assertThat(payment.amount).isEqualTo(TEN);
    assertThat(payment.refundTo).isEqualTo(WALLET);
    assertThat(payment.paidUntil).isEqualTo(9);
  }

  @Test
  void decodesIndexedAndPlainFieldsOfAnEvent() {
    var topic = Hash.sha3String("Refunded(uint64,uint64,uint64,string)");

    var event =
        PinRegistry.getRefundedEventFromLog(log(topic, 2, 1, words(10, 0x40, 2) + padded("4e4f")));

    assertThat(List.of(event.sequence, event.id, event.time)).containsExactly(TWO, ONE, TEN);
    assertThat(event.reason).isEqualTo("NO");
  }

  @Test
  void tellsATokensTransferFromAnNfts() {
    var log = log(EventEncoder.encode(TestToken.TRANSFER_EVENT), 1, 2, words(10));

    assertThat(TestToken.getTransferEventFromLog(log).value).isEqualTo(TEN);
    assertThat(ExampleNft.getTransferEventFromLog(log)).isNull();
  }

  private static Log log(String topic, int first, int second, String data) {
    var log = new Log();
    log.setTopics(List.of(topic, "0x" + words(first), "0x" + words(second)));
    log.setData("0x" + data);
    return log;
  }

  private static String selector(String signature) {
    return Hash.sha3String(signature).substring(0, 10);
  }

  private static String words(int... values) {
    return Arrays.stream(values).mapToObj("%064x"::formatted).collect(Collectors.joining());
  }

  private static String padded(String hex) {
    return hex + "0".repeat(64 - hex.length());
  }
}

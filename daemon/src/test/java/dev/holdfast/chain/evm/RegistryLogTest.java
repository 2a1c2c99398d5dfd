package dev.holdfast.chain.evm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.contracts.PinRegistry;
import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.Purpose;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.BigRange;
import net.jqwik.api.constraints.StringLength;
import org.web3j.abi.EventEncoder;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.Address;
import org.web3j.abi.datatypes.Bool;
import org.web3j.abi.datatypes.Utf8String;
import org.web3j.abi.datatypes.generated.Uint256;
import org.web3j.abi.datatypes.generated.Uint64;

class RegistryLogTest {
  private static final String PAYER = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed";
  private static final String TOKEN = "0xfB6916095ca1df60bB79Ce92cE3Ea74c37c5d359";
  private static final String REFUND_TO = "0xdbF03B407c01E7cD3CBea99509d93f8DDDC8C6FB";
  private static final BigInteger MOST = BigInteger.TWO.pow(256).subtract(BigInteger.ONE);

  @Property(seed = "7", tries = 200)
  void readsWhatWeb3jWritesAndNothingThatIsCutShort(
      @ForAll @BigRange(min = "0", max = "1e77") BigInteger amount,
      @ForAll @StringLength(min = 1, max = 128) String cid,
      @ForAll boolean parse) {
    String data =
        "0x"
            + FunctionEncoder.encodeConstructor(
                List.of(
                    new Uint64(1_800_000_000L),
                    new Address(TOKEN),
                    new Uint256(amount),
                    new Uint256(MOST.subtract(amount)),
                    new Address(REFUND_TO),
                    new Bool(parse),
                    new Utf8String(cid)));

    JournalEntry event = paid(data);

    assertThat(event.time()).isEqualTo(Instant.ofEpochSecond(1_800_000_000L));
    assertThat(event.fact())
        .isEqualTo(
            new JournalEntry.Paid(
                "9",
                PAYER,
                REFUND_TO,
                TOKEN,
                amount,
                new ByteSeconds(MOST.subtract(amount)),
                Purpose.pin(cid.getBytes(UTF_8), parse)));
    assertThatThrownBy(() -> paid(data.substring(0, data.length() - 64)))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }

  private static JournalEntry paid(String data) {
    List<String> topics =
        List.of(
            EventEncoder.encode(PinRegistry.PINPAID_EVENT),
            "0x%064x".formatted(9),
            "0x" + "0".repeat(24) + PAYER.substring(2));
    var log = new RegistryLog(9, 1, "0x", topics, data);
    return log.toEvent(log.content(), HistoryDigest.EMPTY);
  }
}

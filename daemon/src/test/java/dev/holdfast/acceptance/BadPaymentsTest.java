package dev.holdfast.acceptance;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static dev.holdfast.testchain.Term.forSeconds;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Stack;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/**
 * Whatever is paid for, it is recorded with its reason, the money returns, and the next one works.
 */
@Tag("stack")
class BadPaymentsTest {
  private static final BigInteger AMOUNT = forDays(1).amountFor(4 << 20);

  private final Stack stack = Stack.shared();
  private final Kubo outsider = stack.outsider();

  @Test
  void eachKindOfFailureIsRefundedWithItsReason() {
    Evm payer = stack.evm().newPayer();
    BigInteger before = payer.tokenBalance();
    String nobodyHosts = Cid.of(Codec.RAW, randomBytes(32)).toString();
    String plain = outsider.add(randomBytes(100));
    var expected = new LinkedHashMap<Evm.Payment, String>();
    expected.put(payer.pay(nobodyHosts, AMOUNT), "UNAVAILABLE: No IPFS node");
    expected.put(
        payer.pay(outsider.dagPut("[{\"/\":\"" + nobodyHosts + "\"}]"), AMOUNT), "UNAVAILABLE");
    expected.put(
        payer.payAndParse(add("[\"ipfs://" + Cid.of(Codec.RAW, randomBytes(32)) + "\"]"), AMOUNT),
        "UNAVAILABLE: The payment also covers");
    expected.put(payer.pay("'; DROP TABLE content; --", AMOUNT), "INVALID_CID");
    expected.put(payer.pay(new byte[0], AMOUNT), "it is empty");
    expected.put(payer.pay((plain + "\0").getBytes(UTF_8), AMOUNT), "INVALID_CID");
    expected.put(payer.pay(new byte[] {(byte) 0xc3, 0x28, (byte) 0xff}, AMOUNT), "not valid UTF-8");
    expected.put(
        payer.pay("f0155d50114" + "ab".repeat(20), AMOUNT), "does not allow its hash function");
    expected.put(
        payer.pay(outsider.blockPut(randomBytes(50), "cid-codec=dag-pb"), AMOUNT), "UNREADABLE");
    expected.put(
        payer.pay(outsider.add(randomBytes(2 << 20)), forSeconds(1).amountFor(1 << 20)),
        "UNDERPAID");
    expected.put(payer.pay(outsider.add(randomBytes(10)), BigInteger.ONE), "UNDERPAID");
    expected.put(payer.payAndParse(plain, AMOUNT), "not JSON");
    expected.put(
        payer.payAndParse(outsider.addDirectory(Map.of("a", randomBytes(1))), AMOUNT),
        "a directory");
    expected.put(
        payer.payAndParse(
            add("[\"" + UUID.randomUUID() + "\"" + " ".repeat(1 << 20) + "]"), AMOUNT),
        "larger than 1 MiB");

    stack.evm().pay(plain, forDays(1));
    stack.awaitPinned(plain);

    expected.forEach(
        (payment, words) -> {
          JsonNode refunded =
              stack
                  .daemon()
                  .await(
                      "the refund",
                      () -> stack.api().get("/v1/payments/anvil/" + payment.id()).json(),
                      it -> it.path("status").asString("").equals("refunded"));
          assertThat(
                  refunded.path("reasonCode").asString()
                      + ": "
                      + refunded.path("reason").asString())
              .contains(words);
        });
    assertThat(payer.tokenBalance()).isEqualTo(before);
    assertThat(stack.awaitState(nobodyHosts, "failed").reason()).contains("reachable node");
    assertThat(stack.api().content(plain).state()).isEqualTo("pinned");
    assertThat(stack.cluster().pins()).doesNotContain(nobodyHosts);
  }

  private String add(String text) {
    return outsider.add(text.getBytes(UTF_8));
  }
}

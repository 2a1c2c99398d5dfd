package dev.holdfast.http;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Stack;
import org.junit.jupiter.api.Test;

class OriginsTest {
  @Test
  void storedContentIsServedOnlyOnTheGatewaysOrigin() {
    var stack = Stack.shared();
    var cid = stack.outsider().add(randomBytes(100));
    stack.evm().pay(cid, forDays(1));
    stack.awaitPinned(cid);
    assertThat(stack.gateway().get("/ipfs/" + cid).status()).isEqualTo(200);
    assertThat(stack.gateway().get("/v1/content/" + cid).status()).isEqualTo(404);
  }
}

package dev.holdfast.proof.verify;

import dev.holdfast.chain.evm.EvmAddress;
import dev.holdfast.chain.evm.EvmKey;
import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.Json;
import dev.holdfast.proof.receipt.Receipt;
import dev.holdfast.proof.receipt.SignedReceipt;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Stack;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The shared daemon behind proxies that can make it lie, with the operator's key at hand. */
final class Impostor implements AutoCloseable {
  static final Predicate<FaultProxy.Call> RECEIPT = call -> call.target().contains("/receipt");

  private final Stack stack = Stack.shared();
  final FaultProxy api = FaultProxy.before(stack.api().url());
  final FaultProxy gateway = FaultProxy.before(stack.gateway().url());

  Report verify(String cid) {
    return verify(cid, stack.evm().deployment().registry());
  }

  Report verify(String cid, String registry) {
    var inquiry =
        new Inquiry(
            Cid.parse(cid),
            api.url(),
            Optional.of(gateway.url()),
            List.of(RpcUrl.parse(stack.anvil().url())),
            Optional.of(RpcUrl.parse(stack.solana().node().url())),
            List.of(EvmAddress.parse(registry)),
            /* full= */ false,
            Duration.ofMillis(200));
    return new Verifier(inquiry, Clock.systemUTC(), _ -> {}).run();
  }

  /** From now on receipts are edited, and signed again by the operator. */
  void says(Consumer<ObjectNode> edit) {
    api.heal();
    api.when(RECEIPT).rewriteReply((_, body) -> signed(body, edit, operatorKey()));
  }

  String operatorKey() {
    return stack.evm().operator().privateKey();
  }

  static String signed(String body, Consumer<ObjectNode> edit, String key) {
    SignedReceipt honest = Json.MAPPER.readValue(body, SignedReceipt.class);
    ObjectNode message = Json.MAPPER.valueToTree(honest.message());
    edit.accept(message);
    Receipt lie = Json.MAPPER.treeToValue(message, Receipt.class);
    return Json.MAPPER.writeValueAsString(
        SignedReceipt.sign(lie, honest.domain(), EvmKey.parse(key)));
  }

  /** Edits the grants and makes the period agree with them, as a careful liar would. */
  static Consumer<ObjectNode> grants(Consumer<ArrayNode> edit) {
    return message -> {
      ArrayNode grants = message.withArrayProperty("grants");
      edit.accept(grants);
      long until = 0;
      for (JsonNode grant : grants) {
        until = Math.max(until, grant.get("time").asLong()) + grant.get("duration").asLong();
      }
      message.put("paidUntil", until);
    };
  }

  static Consumer<ObjectNode> without(String paymentId) {
    return grants(all -> all.removeIf(grant -> grant.get("id").asString().equals(paymentId)));
  }

  static Consumer<ObjectNode> halved() {
    return grants(
        all ->
            all.forEach(
                grant -> ((ObjectNode) grant).put("duration", grant.get("duration").asLong() / 2)));
  }

  @Override
  public void close() {
    api.close();
    gateway.close();
  }
}

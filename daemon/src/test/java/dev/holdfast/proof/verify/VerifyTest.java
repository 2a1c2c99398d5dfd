package dev.holdfast.proof.verify;

import static dev.holdfast.proof.verify.Check.Result.FAIL;
import static dev.holdfast.proof.verify.Check.Result.PASS;
import static dev.holdfast.proof.verify.Check.Result.UNKNOWN;
import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.testchain.Cli;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Stack;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("stack")
class VerifyTest {
  private static final int CHUNK = 256 << 10;

  private final Stack stack = Stack.shared();
  private final Impostor service = new Impostor();
  private final byte[] bytes = randomBytes(3 * CHUNK);
  private final String file = stack.outsider().add(bytes, "cid-version=1");
  private final String leaf = Cid.of(Codec.RAW, Arrays.copyOf(bytes, CHUNK)).toString();
  private final String member = stack.outsider().add(randomBytes(100_000));

  /** Its links declare more than its size, because its blocks repeat. */
  private final String repetitive = stack.outsider().add(repeated(randomBytes(CHUNK)));

  private final String descriptor =
      stack
          .outsider()
          .add(
              "{\"image\": \"ipfs://%s\", \"more\": [\"ipfs://%s\"]}"
                  .formatted(member, repetitive)
                  .getBytes(UTF_8),
              "chunker=size-50");
  private final String large =
      stack.outsider().add(randomBytes((int) Challenge.WALKED_WHOLE), "chunker=size-65536");

  private final Evm.Payment underV0 = stack.evm().pay(stack.outsider().toV0(file), forDays(2));
  private final Evm.Payment asLink =
      stack.evm().pay(" ipfs://" + file + "/x", BigInteger.TEN.pow(16));
  private final Evm.Payment refunded = stack.evm().pay(file, BigInteger.ONE);
  private final String onSolana = stack.solana().pay(file, 1_000_000);
  private final Evm.Payment parsed = stack.evm().payAndParse(descriptor, BigInteger.TEN.pow(16));
  private final String parsedOnSolana = stack.solana().payParsed(descriptor, 1_000_000);

  @BeforeAll
  void awaitSettlement() {
    stack.evm().pay(large, forDays(1));
    Map.of(file, 4, descriptor, 2)
        .forEach(
            (cid, count) ->
                stack
                    .daemon()
                    .awaitContent(
                        cid,
                        it ->
                            it.payments().stream()
                                    .filter(paid -> !paid.status().equals("escrowed"))
                                    .count()
                                == count));
    Stream.of(file, member, large).forEach(stack::awaitPinned);
  }

  @AfterEach
  void heal() {
    service.api.heal();
    service.gateway.heal();
  }

  @AfterAll
  void close() {
    service.close();
  }

  @Test
  void passesAnHonestServicePaidOnTwoChainsUnderSeveralSpellings() {
    Report report = service.verify(file);

    assertThat(found(report, FAIL)).isEmpty();
    assertThat(report.checks().stream().filter(it -> it.result() == PASS).map(Check::name))
        .containsExactly(
            "contract", "receipt", "state", "payments", "period", "accepted", "blocks", "size");
    assertThat(found(report, PASS)).contains("3 of 3 grants", "4 in all");
    assertThat(found(report, UNKNOWN)).contains("copies: no outsider can count");
  }

  @Test
  void recomputesWhatADescriptorBuysForItsMembers() {
    for (String cid : List.of(member, descriptor)) {
      Report report = service.verify(cid);
      assertThat(found(report, FAIL)).isEmpty();
      assertThat(found(report, PASS)).contains("2 of 2 grants");
    }
  }

  @Test
  void passesADescriptorThatIsABlockOfJson() {
    String image = stack.outsider().add(randomBytes(100));
    byte[] json = ("{\"image\":\"ipfs://" + image + "\"}").getBytes(UTF_8);
    List<String> descriptors =
        Stream.of("dag-json", "json")
            .map(codec -> stack.outsider().blockPut(json, "cid-codec=" + codec))
            .toList();
    descriptors.forEach(cid -> stack.evm().payAndParse(cid, BigInteger.TEN.pow(16)));
    descriptors.forEach(stack::awaitPinned);

    for (String cid : descriptors) {
      Report report = service.verify(cid);
      assertThat(found(report, FAIL)).isEmpty();
      assertThat(found(report, PASS)).contains("1 of 1 grants", "members: ");
    }
  }

  @Test
  void failsADescriptorWhoseMemberIsWithheldButNotItsOtherMembers() {
    service.gateway.when(FaultProxy.path("/ipfs/" + Cid.parse(repetitive))).refuse(410, "blocked");

    assertThat(failures(descriptor))
        .startsWith("members:")
        .contains("410", "" + Cid.parse(repetitive));
    assertThat(found(service.verify(member), FAIL)).isEmpty();
  }

  @Test
  void saysWhenItTookALargeMembersSizeAsDeclared() {
    String json = stack.outsider().add(("[\"ipfs://" + large + "\"]").getBytes(UTF_8));
    stack.evm().payAndParse(json, BigInteger.TEN.pow(16));
    stack.awaitPinned(json);

    Report report = service.verify(json);

    assertThat(found(report, FAIL)).isEmpty();
    assertThat(found(report, UNKNOWN)).contains("fits the sizes that its other roots declare");

    Blocks.Node top =
        Blocks.of(new Remote("gateway", stack.gateway().url())).node(Cid.parse(large));
    service
        .gateway
        .when(FaultProxy.path("/ipfs/" + top.links().getFirst().cid()))
        .refuse(404, "gone");
    assertThat(failures(json)).startsWith("members:").contains("404");
  }

  @Test
  void failsAServiceThatDroppedABlock() {
    service.gateway.when(FaultProxy.path("/ipfs/" + leaf)).refuse(404, "gone");

    assertThat(failures(file)).startsWith("blocks:").contains("404", leaf);
  }

  @Test
  void failsAServiceThatAlteredABlock() {
    service
        .gateway
        .when(FaultProxy.path("/ipfs/" + leaf))
        .rewriteReplyBytes(
            (_, block) -> {
              block[100] ^= 1;
              return block;
            });

    assertThat(failures(file)).contains(leaf + " does not match that hash");
  }

  @Test
  void failsAServiceThatLeftOutAPayment() {
    for (String id : List.of("" + underV0.id(), "" + asLink.id(), onSolana)) {
      service.says(Impostor.without(id));
      assertThat(failures(file)).contains("payment " + id, "is left out", "period:");
    }
  }

  @Test
  void failsAServiceThatLeftOutADescriptorsPayment() {
    for (String id : List.of("" + parsed.id(), parsedOnSolana)) {
      service.says(Impostor.without(id));
      assertThat(failures(member)).contains("payment " + id, "is left out");
    }
  }

  @Test
  void askingForMoreConfirmationsDoesNotHideAnAcceptedPayment() {
    service.says(Impostor.without("" + asLink.id()));
    service
        .api
        .when(FaultProxy.path("/v1/config"))
        .rewriteReply((_, body) -> body.replace("\"confirmations\":1", "\"confirmations\":99999"));

    assertThat(failures(file)).contains("is left out");
  }

  @Test
  void passesAServiceThatWasAMomentBehind() {
    var lag =
        service
            .api
            .when(Impostor.RECEIPT)
            .times(1)
            .rewriteReply(
                (_, body) ->
                    Impostor.signed(body, Impostor.without(onSolana), service.operatorKey()));

    assertThat(found(service.verify(file), FAIL)).isEmpty();
    assertThat(lag.hits()).isOne();
  }

  @Test
  void failsAServiceThatOverstatedTheSize() {
    service.says(Impostor.halved().andThen(it -> it.put("size", it.get("size").asLong() * 2)));

    assertThat(failures(file)).contains("accepted: ", "size: ", "the blocks add up to");
  }

  @Test
  void failsAServiceThatShortenedThePeriod() {
    service.says(it -> it.put("paidUntil", it.get("paidUntil").asLong() - 1));
    assertThat(failures(file)).startsWith("period:");

    service.says(Impostor.halved());
    assertThat(failures(file)).contains("buys 172800 s", "period:");
    assertThat(failures(member)).contains("payment " + parsed.id() + " on anvil buys", "period:");
  }

  @Test
  void failsAServiceThatCountsWhatItShouldNot() {
    service.says(Impostor.grants(all -> all.add(all.get(0))));
    assertThat(failures(file)).contains("is counted twice");

    service.says(granting("anvil", "" + refunded.id()));
    assertThat(failures(file)).contains("was refunded");

    service.says(granting("anvil", "" + parsed.id()));
    assertThat(failures(file)).contains("does not name this CID");
  }

  @Test
  void saysThatItCannotCheckABalance() {
    service.says(granting("balance", "7"));

    Report report = service.verify(file);

    assertThat(found(report, FAIL)).isEmpty();
    assertThat(found(report, UNKNOWN)).contains("off-chain balances", "payment 7 on balance");
  }

  @Test
  void failsAReceiptThatIsNotTheOperatorsAnswerToUs() {
    String otherKey = stack.evm().owner().privateKey();
    service
        .api
        .when(Impostor.RECEIPT)
        .rewriteReply((_, body) -> Impostor.signed(body, _ -> {}, otherKey));
    assertThat(failures(file)).contains("not the contract's operator");

    service.says(it -> it.put("nonce", "an earlier one"));
    assertThat(failures(file)).contains("another request");

    heal();
    service.api.when(Impostor.RECEIPT).rewriteReply((_, body) -> body.replace("172800", "172801"));
    assertThat(failures(file)).contains("signature is not valid");
  }

  @Test
  void failsAServiceThatNamesAnotherRegistry() {
    assertThat(found(service.verify(file, stack.evm().deployment().token()), FAIL))
        .startsWith("contract: the service names");
  }

  @Test
  void failsContentThatIsNotPinned() {
    assertThat(failures(Cid.of(Codec.RAW, randomBytes(9)).toString())).contains("No payment");

    service.says(it -> it.put("state", "\u001b[2Jpinned"));
    assertThat(failures(file)).startsWith("state:").doesNotContain("\u001b");
  }

  @Test
  void survivesMalformedAndOversizedReplies() {
    for (String body : List.of("null", "{}", "[", "{\"message\": {\"size\": -1}}")) {
      heal();
      service.api.when(Impostor.RECEIPT).answer(_ -> body);
      assertThat(failures(file)).contains("malformed");
      service.api.when(FaultProxy.path("/v1/config")).answer(_ -> body);
      assertThatThrownBy(() -> service.verify(file)).hasMessageContaining("malformed");
    }
    heal();
    service
        .gateway
        .when(FaultProxy.path("/ipfs/" + leaf))
        .answer(_ -> "x".repeat(Block.LARGEST + 1));
    assertThat(failures(file)).contains("sent more than");
  }

  @Test
  void theCommandSamplesLargeContentAndReportsFailureInItsStatus() {
    Cli cli = Cli.of(stack.daemon()).env("HOLDFAST_RPC", stack.anvil().url());

    assertThat(cli.run("verify", large).orFail().out())
        .containsPattern("pass +blocks +459 random bytes")
        .contains("--registry pins", "add --solana-rpc", "passed.");

    service.gateway.when(FaultProxy.path("/ipfs/" + leaf)).refuse(404, "gone");
    Cli.Run failed =
        cli.run("verify", file, "--full", "--json", "--gateway", service.gateway.url());
    assertThat(failed.status()).isOne();
    assertThat(failed.json().get("ok").asBoolean()).isFalse();
    assertThat(failed.json().at("/receipt/message/cid").asString()).isEqualTo(file);
  }

  private Consumer<tools.jackson.databind.node.ObjectNode> granting(String chain, String id) {
    long time = Instant.now().getEpochSecond();
    return Impostor.grants(
        all ->
            all.addObject()
                .put("chain", chain)
                .put("id", id)
                .put("time", time)
                .put("duration", 60));
  }

  private String failures(String cid) {
    Report report = service.verify(cid);
    assertThat(report.ok()).as("%s", report.checks()).isFalse();
    return found(report, FAIL);
  }

  private static String found(Report report, Check.Result result) {
    return report.checks().stream()
        .filter(check -> check.result() == result)
        .map(check -> check.name() + ": " + check.detail())
        .collect(Collectors.joining("\n"));
  }

  private static byte[] repeated(byte[] chunk) {
    return ByteBuffer.allocate(2 * chunk.length).put(chunk).put(chunk).array();
  }
}

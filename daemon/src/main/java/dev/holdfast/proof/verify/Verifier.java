package dev.holdfast.proof.verify;

import dev.holdfast.chain.evm.PublicRegistry;
import dev.holdfast.ledger.quote.Offer;
import dev.holdfast.platform.runtime.BackOff;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.proof.receipt.Domain;
import dev.holdfast.proof.receipt.Receipt;
import dev.holdfast.proof.receipt.SignedReceipt;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checks that a service keeps one CID for as long as the chains say that it must. */
public final class Verifier {
  private static final BackOff LOOK_AGAIN = new BackOff(500, 2, 16_000);
  private static final int LARGEST_CONFIG = 1 << 20;
  private static final int LARGEST_RECEIPT = 32 << 20;

  private final Inquiry inquiry;
  private final Clock clock;
  private final Consumer<String> progress;
  private final Remote api;
  private final SecureRandom random = new SecureRandom();

  /** A receipt, or why there is none to rely on. */
  private record Answer(Check check, @Nullable SignedReceipt signed) {}

  public Verifier(Inquiry inquiry, Clock clock, Consumer<String> progress) {
    this.inquiry = inquiry;
    this.clock = clock;
    this.progress = progress;
    this.api = new Remote("API", inquiry.api());
  }

  /**
   * Runs every check that can be run.
   *
   * @throws Outage if the service's terms or a chain cannot be read, which proves nothing
   */
  public Report run() {
    Offer offer = api.json(Offer.class, "v1/config", Map.of(), LARGEST_CONFIG);
    Chains chains = Chains.connect(inquiry, offer, clock);
    Blocks blocks = Blocks.of(new Remote("gateway", inquiry.gateway().orElse(offer.gateway())));
    var checks = new ArrayList<>(List.of(chains.contract()));
    Optional<PublicRegistry> registry = chains.signing();
    SignedReceipt signed =
        registry.isEmpty() ? null : checkLedger(chains, registry.get(), blocks, checks);
    if (signed != null && isPinned(signed.message())) {
      Receipt receipt = signed.message();
      chains.acceptedSize(receipt.size()).ifPresent(checks::add);
      progress.accept("Challenging the gateway");
      checks.addAll(Challenge.run(blocks, inquiry.cid(), receipt.size(), inquiry.full(), random));
      checks.addAll(chains.limits(receipt.grants()));
      checks.add(copies(receipt));
    }
    return Report.of(inquiry.cid(), checks, signed);
  }

  /**
   * A service and a node are never at quite the same block. So a difference that lag could explain
   * earns a fresh receipt, until patience runs out. What is due is fixed at the first reading, so
   * that a stream of new payments neither fails an honest service nor shields another.
   */
  private @Nullable SignedReceipt checkLedger(
      Chains chains, PublicRegistry registry, Blocks blocks, List<Check> checks) {
    var descriptors = new Descriptors(blocks);
    Set<ChainPayment.Key> due = null;
    Instant deadline = Instant.MAX;
    for (int round = 0; ; round++) {
      boolean last = !clock.instant().isBefore(deadline);
      Answer answer = ask(registry);
      SignedReceipt signed = answer.signed();
      if (signed == null) {
        checks.add(answer.check());
        return null;
      }
      List<Check> stated = List.of(answer.check(), state(signed.message()));
      if (!isPinned(signed.message())) {
        checks.addAll(stated);
        return signed;
      }
      progress.accept(
          round == 0 ? "Reading the chains" : "The receipt and the chains differ; asking again");
      List<ChainPayment> payments = chains.read();
      if (due == null) {
        due =
            payments.stream()
                .filter(ChainPayment::confirmed)
                .map(ChainPayment::key)
                .collect(Collectors.toSet());
        deadline = clock.instant().plus(inquiry.patience());
      }
      var recount = new Recount(inquiry, signed.message(), descriptors, clock.instant());
      recount.run(payments, chains::isRead, due);
      if (last || !recount.mayCatchUp()) {
        checks.addAll(stated);
        checks.addAll(recount.checks());
        if (recount.owesMembers()) {
          progress.accept("Challenging the gateway for the members");
          checks.add(descriptors.challengeMembers(inquiry.cid(), inquiry.full(), random));
        }
        return signed;
      }
      long left = Math.max(0, Duration.between(clock.instant(), deadline).toMillis() + 1);
      Pause.of(Duration.ofMillis(Math.min(left, LOOK_AGAIN.after(round).toMillis())));
    }
  }

  private Answer ask(PublicRegistry registry) {
    byte[] bits = new byte[16];
    random.nextBytes(bits);
    String nonce = HexFormat.of().formatHex(bits);
    SignedReceipt signed;
    try {
      signed =
          api.json(
              SignedReceipt.class,
              "v1/content/" + inquiry.cid() + "/receipt",
              Map.of("nonce", nonce, "chain", registry.name()),
              LARGEST_RECEIPT);
    } catch (Outage failure) {
      return refuse(Outage.describe(failure));
    }
    Receipt receipt = signed.message();
    if (!signed.isAuthentic(Domain.of(registry))) {
      return refuse("its signature is not valid for the registry " + registry.address());
    }
    if (!registry.isOperator(signed.address(), Instant.ofEpochSecond(receipt.issuedAt()))) {
      return refuse(
          "it is signed by " + signed.address() + ", which is not the contract's operator");
    }
    if (!receipt.cid().equals(inquiry.cid().toString()) || !receipt.nonce().equals(nonce)) {
      return refuse("it answers another request: the CID or the nonce is not ours");
    }
    return new Answer(
        Check.pass(
            "receipt", "signed for our nonce by the contract's operator, " + signed.address()),
        signed);
  }

  private static Answer refuse(String why) {
    return new Answer(Check.fail("receipt", why), null);
  }

  private static boolean isPinned(Receipt receipt) {
    return receipt.state().equals("pinned");
  }

  private Check state(Receipt receipt) {
    Instant until = Instant.ofEpochSecond(receipt.paidUntil());
    if (!isPinned(receipt)) {
      return Check.fail("state", "the service says that it is " + receipt.state() + ", not pinned");
    }
    return until.isAfter(clock.instant())
        ? Check.pass("state", "pinned until " + until)
        : Check.fail("state", "the paid period ended at " + until);
  }

  private static Check copies(Receipt receipt) {
    return Check.unknown(
        "copies",
        "no outsider can count copies; the service says %d on IPFS (checked %s) and an archive (checked %s)"
            .formatted(
                receipt.replicas(),
                when(receipt.replicasCheckedAt()),
                when(receipt.archiveCheckedAt())));
  }

  private static String when(long seconds) {
    return seconds == 0 ? "never" : Instant.ofEpochSecond(seconds).toString();
  }
}

package dev.holdfast.chain.solana;

import dev.holdfast.chain.solana.RefundQueue.Refund;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Returns rejected payments, each at most once whatever crashes.
 *
 * <p>A transaction is stored before any node sees it, and the same bytes are offered until they
 * land or their blockhash has expired in a final block. One is signed only when the follower has
 * read the treasury's history from the payment to a slot after which no earlier refund can land,
 * and found none. That covers the first one too, since a refund may predate this database.
 */
record RefundSender(
    SolanaRpc rpc,
    Keypair treasury,
    RefundPlanner planner,
    RefundQueue refunds,
    SignatureQueue history,
    Duration pollInterval,
    Clock clock)
    implements Step {
  private static final Logger LOG = LoggerFactory.getLogger(RefundSender.class);
  private static final int BATCH = 64;
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(10);

  @Override
  public boolean step() {
    List<Refund> due = refunds.due(clock.instant(), BATCH);
    if (due.isEmpty()) {
      return false;
    }
    history.requireCluster(rpc.genesisHash());
    SolanaRpc.Tip tip = rpc.tip();
    Outage outage = null;
    for (Refund refund : due) {
      try {
        advance(refund, tip);
      } catch (RefundPlanner.Obstacle obstacle) {
        owe(refund, obstacle);
      } catch (Outage e) {
        checkSoon(refund, Optional.of(Outage.describe(e)));
        outage = e;
      }
    }
    if (outage != null) {
      rpc.rotate();
      throw outage;
    }
    return due.size() == BATCH;
  }

  private void advance(Refund refund, SolanaRpc.Tip tip) {
    SignedTransaction sent = refund.sent();
    Long quietSlot = refund.quietSlot();
    // Asked first, so that the answers below cover everything that it counts as read.
    boolean caughtUp =
        quietSlot != null
            && history.hasRead(treasury.address(), refund.payment().slot(), quietSlot);
    if (sent != null && history.isListed(sent.signature())) {
      awaitFollower(refund, sent.signature());
    } else if (sent != null && !isDead(sent, tip)) {
      checkSoon(refund, Optional.empty());
    } else if (quietSlot == null) {
      refunds.markQuiet(refund, tip.absoluteSlot());
    } else if (caughtUp) {
      signAndSend(refund);
    } else {
      checkSoon(refund, Optional.of("waiting until the treasury's history has been read"));
    }
  }

  /** Reading the refund closes it, and a closed refund ignores these updates. */
  private void awaitFollower(Refund refund, String signature) {
    if (history.isUnread(signature)) {
      checkSoon(refund, Optional.empty());
    } else {
      refunds.putOff(
          refund,
          Optional.empty(),
          Optional.of("it was sent as " + signature + ", which does not count as a refund"));
    }
  }

  /** Whether the transaction has not succeeded and never will. Offers it again while it may. */
  private boolean isDead(SignedTransaction sent, SolanaRpc.Tip tip) {
    Optional<SolanaRpc.Status> status = rpc.status(sent.signature(), tip.absoluteSlot());
    if (tip.blockHeight() <= sent.lastValidHeight()) {
      if (status.isEmpty()) {
        rpc.send(sent);
      }
      return false;
    }
    return status.map(it -> it.isFinal() && it.err() != null).orElse(true);
  }

  private void signAndSend(Refund refund) {
    Transfer transfer = planner.plan(refund.payment(), refund.attempts());
    SignedTransaction signed = treasury.sign(transfer, rpc.blockhash());
    Optional<String> failure = rpc.rehearse(signed);
    if (failure.isPresent()) {
      throw new RefundPlanner.Obstacle(failure.get(), false);
    }
    if (refunds.store(refund, signed, clock.instant().plus(pollInterval))) {
      LOG.info("Refunding {} in {}", refund.payment().id(), signed.signature());
      rpc.send(signed);
    }
  }

  private void checkSoon(Refund refund, Optional<String> obstacle) {
    refunds.putOff(refund, Optional.of(clock.instant().plus(pollInterval)), obstacle);
  }

  /** The longer a refund has been stuck, the more rarely it is tried. */
  private void owe(Refund refund, RefundPlanner.Obstacle obstacle) {
    String reason = Outage.describe(obstacle);
    if (!reason.equals(refund.obstacle())) {
      LOG.warn("The refund of {} stays owed: {}", refund.payment().id(), reason);
    }
    Instant now = clock.instant();
    Duration wait =
        Collections.min(
            List.of(Duration.between(refund.createdAt(), now).dividedBy(4), LONGEST_WAIT));
    refunds.putOff(
        refund,
        obstacle.isLasting() ? Optional.empty() : Optional.of(now.plus(wait).plus(pollInterval)),
        Optional.of(reason));
  }
}

package dev.holdfast.app.cli;

import dev.holdfast.ledger.catalog.Content;
import dev.holdfast.ledger.content.State;
import dev.holdfast.ledger.journal.Payment;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.platform.runtime.BackOff;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import java.time.Duration;
import java.util.Optional;

/** Follows one payment until it counts and its content is pinned, telling of each change. */
final class PinWatch {
  private static final BackOff LOOK_AGAIN = new BackOff(100, 1.25, 2_000);
  private final ApiClient api;
  private final Output output;

  PinWatch(ApiClient api, Output output) {
    this.api = api;
    this.output = output;
  }

  Content await(String chain, String transaction, Purpose.Pin pin, Duration patience) {
    long start = System.nanoTime();
    for (int polls = 1;
        Duration.ofNanos(System.nanoTime() - start).compareTo(patience) < 0;
        polls++) {
      try {
        Optional<Content> done =
            api.paymentsIn(chain, transaction).stream()
                .findAny()
                .flatMap(payment -> check(payment, pin));
        if (done.isPresent()) {
          return done.get();
        }
      } catch (Outage e) {
        output.news("The service is not answering. The payment is safe on the chain.");
      }
      Pause.of(LOOK_AGAIN.after(polls));
    }
    throw new IllegalStateException(
        "it is paid for and not pinned yet. Do not pay again; follow it with: holdfast status "
            + pin.cid());
  }

  private Optional<Content> check(Payment payment, Purpose.Pin pin) {
    if (payment.reason() != null) {
      throw new IllegalStateException(
          payment.reason()
              + " Payment "
              + payment.id()
              + (payment.status().equals("refunded") ? " was refunded." : " will be refunded."));
    }
    Optional<Content> found = api.content(pin.cid()).filter(Content::upToDate);
    if (found.isEmpty()) {
      return found;
    }
    Content content = found.get();
    if (content.state() == State.FAILED || content.state() == State.BLOCKED) {
      throw new IllegalStateException(
          content.reason() + " Payment " + payment.id() + " will be refunded.");
    }
    boolean kept = content.state() == State.PINNED || content.state() == State.EXPIRED;
    // The root may be pinned by an earlier payment, so only acceptance tells of a descriptor's
    // members.
    if (kept
        && payment.confirmed()
        && (!pin.parse() || payment.status().equals("accepted") || membersArePinned(content))) {
      return found;
    }
    output.news(
        payment.confirmed()
            ? "Fetching and copying; keep the content online"
            : "Waiting for confirmations");
    return Optional.empty();
  }

  private boolean membersArePinned(Content content) {
    return !content.members().isEmpty()
        && content.members().stream()
            .allMatch(
                member ->
                    api.content(member).filter(known -> known.state() == State.PINNED).isPresent());
  }
}

package dev.holdfast.serve.pinning;

import static java.util.Objects.requireNonNull;

import dev.holdfast.ledger.balance.Funds;
import dev.holdfast.ledger.balance.Pin;
import dev.holdfast.ledger.balance.PinRequest;
import dev.holdfast.ledger.balance.PinRequests;
import dev.holdfast.ledger.balance.PinSearch;
import dev.holdfast.ledger.balance.Wallet;
import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.runtime.BackOff;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.platform.text.Printable;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Pins an upload from its sender's balance. */
public final class PrepaidPins {
  private static final BackOff LOOK_AGAIN = new BackOff(20, 1.25, 1_000);
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(30);

  private final PinRequests requests;
  private final PinSearch search;
  private final Clock clock;

  public PrepaidPins(PinRequests requests, PinSearch search, Clock clock) {

    this.requests = requests;
    this.search = search;
    this.clock = clock;
  }

  /**
   * Makes a pin request like any other, and returns once it is pinned. If the wallet already has
   * one for this content, that one serves, so that sending an upload again does not cost twice.
   *
   * @param size measured, with every hash checked
   * @throws HttpError 409 {@code INSUFFICIENT_FUNDS}, 410 if blocked, 422 for another failure, or
   *     504 if it is still under way after half an hour
   */
  public PinRequest pinAndWait(Wallet wallet, Cid root, long size, @Nullable String name) {

    String label = name == null ? null : Printable.of(name, Pin.LONGEST_NAME);
    if (label != null && label.codePointCount(0, label.length()) > Pin.LONGEST_NAME) {
      label = label.substring(0, label.offsetByCodePoints(0, Pin.LONGEST_NAME));
    }
    PinRequest request =
        requests.addOnce(wallet, new Pin(root, root.toString(), label, List.of(), Map.of()), size);
    Instant deadline = clock.instant().plus(LONGEST_WAIT);
    for (int looks = 0; request.status() != PinRequest.Status.PINNED; looks++) {
      if (request.status() == PinRequest.Status.FAILED) {
        throw refusal(requireNonNull(request.reason()));
      }
      if (clock.instant().isAfter(deadline)) {
        throw new HttpError(
            504, "STILL_PINNING", "It is not pinned yet. Follow it at /v1/pins/" + request.id());
      }
      Pause.of(LOOK_AGAIN.after(looks));
      request = search.get(wallet, request.id());
    }
    return request;
  }

  private static HttpError refusal(Reason why) {
    int status =
        switch (why.code()) {
          case Funds.INSUFFICIENT -> 409;
          case "BLOCKED" -> 410;
          default -> 422;
        };
    return new HttpError(status, why.code(), why.text());
  }
}

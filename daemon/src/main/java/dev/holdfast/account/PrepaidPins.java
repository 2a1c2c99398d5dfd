package dev.holdfast.account;

import static java.util.Objects.requireNonNull;

import dev.holdfast.cid.Cid;
import dev.holdfast.content.Reason;
import dev.holdfast.http.HttpError;
import dev.holdfast.runtime.Pause;
import dev.holdfast.signin.Authenticator;
import dev.holdfast.signin.Caller;
import dev.holdfast.signin.Scope;
import dev.holdfast.signin.Wallet;
import dev.holdfast.text.Printable;
import io.javalin.http.Context;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Pins an upload from its sender's balance. */
public final class PrepaidPins {
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(30);

  private final Authenticator authenticator;
  private final PinRequests requests;
  private final PinSearch search;
  private final Clock clock;

  public PrepaidPins(
      Authenticator authenticator, PinRequests requests, PinSearch search, Clock clock) {
    this.authenticator = authenticator;
    this.requests = requests;
    this.search = search;
    this.clock = clock;
  }

  /** Empty with no {@code Authorization} header; 401 for a bad one, 403 if it may not pin. */
  public Optional<Caller> authenticate(Context request) {
    Optional<Caller> caller = authenticator.optional(request);
    caller.ifPresent(present -> present.allowedTo(Scope.PINS_WRITE));
    return caller;
  }

  /**
   * Makes a pin request like any other, and returns once it is pinned. If the wallet already has
   * one for this content, that one serves, so that sending an upload again does not cost twice.
   *
   * @param size measured, with every hash checked
   * @throws HttpError 409 {@code INSUFFICIENT_FUNDS}, 410 if blocked, 422 for another failure, or
   *     504 if it is still under way after half an hour
   */
  public PinRequest pinAndWait(Caller caller, Cid root, long size, @Nullable String name) {
    Wallet wallet = caller.allowedTo(Scope.PINS_WRITE);
    String label = name == null ? null : Printable.of(name, Pin.LONGEST_NAME);
    if (label != null && label.codePointCount(0, label.length()) > Pin.LONGEST_NAME) {
      label = label.substring(0, label.offsetByCodePoints(0, Pin.LONGEST_NAME));
    }
    PinRequest request =
        requests.addOnce(wallet, new Pin(root, root.toString(), label, List.of(), Map.of()), size);
    Instant deadline = clock.instant().plus(LONGEST_WAIT);
    for (long pause = 20; request.status() != PinRequest.Status.PINNED; ) {
      if (request.status() == PinRequest.Status.FAILED) {
        throw refusal(requireNonNull(request.reason()));
      }
      if (clock.instant().isAfter(deadline)) {
        throw new HttpError(
            504, "STILL_PINNING", "It is not pinned yet. Follow it at /v1/pins/" + request.id());
      }
      Pause.of(Duration.ofMillis(pause));
      pause = Math.min(pause * 5 / 4, 1_000);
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

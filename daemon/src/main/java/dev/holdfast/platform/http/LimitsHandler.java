package dev.holdfast.platform.http;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Applies the limits on the network thread, and gives the routes a thread that may block. */
final class LimitsHandler extends Handler.Wrapper {
  static final int LARGEST_BODY = 1 << 20;
  private static final Logger LOG = LoggerFactory.getLogger(LimitsHandler.class);

  private final TrustedProxies proxies;
  private final RateLimits limits;
  private final Router router;
  private final @Nullable ContentHandler content;
  private final AtomicBoolean warned = new AtomicBoolean();

  LimitsHandler(
      TrustedProxies proxies, RateLimits limits, Router router, @Nullable ContentHandler content) {
    this.proxies = proxies;
    this.limits = limits;
    this.router = router;
    this.content = content;
  }

  static HttpError bodyTooLarge() {
    return new HttpError(413, "CONTENT_TOO_LARGE", "This route takes a body of at most 1 MiB.");
  }

  @Override
  public InvocationType getInvocationType() {
    return InvocationType.NON_BLOCKING;
  }

  @Override
  public boolean handle(Request request, Response response, Callback done) {
    ClientAddress client = proxies.clientOf(request);
    warnOfUnknownProxy(request, client);
    if (content != null) {
      Origin origin = Origin.of(request, proxies.sent(request));
      if (content.claims(request, origin)) {
        if (admit(limits.refusal(client, LimitClass.CONTENT), response, done)) {
          content.serve(request, origin, response, done);
        }
        return true;
      }
    }
    if (Cors.isPreflight(request)) {
      // Never refused, or a page could not read the 429 that its real request gets.
      Cors.answerPreflight(request, response, done);
    } else if (admit(refusal(request, client), response, done)) {
      Cors.allow(response);
      request.setAttribute(ClientAddress.ATTRIBUTE, client);
      Thread.startVirtualThread(() -> route(request, response, done));
    }
    return true;
  }

  private Optional<HttpError> refusal(Request request, ClientAddress client) {

    boolean tooLarge = request.getLength() > LARGEST_BODY && !router.streams(request);
    return limits
        .refusal(client, router.limitOf(request))
        .or(() -> tooLarge ? Optional.of(bodyTooLarge()) : Optional.empty());
  }

  private static boolean admit(Optional<HttpError> refusal, Response response, Callback done) {
    if (refusal.isPresent()) {
      Cors.allow(response);
      refusal.get().send(response, done);
    }
    return refusal.isEmpty();
  }

  private void warnOfUnknownProxy(Request request, ClientAddress client) {
    if (client.local()
        && request.getHeaders().contains(HttpHeader.X_FORWARDED_FOR)
        && !warned.getAndSet(true)) {
      LOG.warn(
          "A proxy on this machine forwards requests, and its callers cannot be told apart or limited. Add it to api.trusted_proxies.");
    }
  }

  private void route(Request request, Response response, Callback done) {
    try {
      if (!super.handle(request, response, done)) {
        Response.writeError(request, response, done, 404);
      }
    } catch (Throwable failure) {
      Response.writeError(request, response, done, failure);
    }
  }
}

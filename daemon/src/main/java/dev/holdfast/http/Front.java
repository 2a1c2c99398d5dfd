package dev.holdfast.http;

import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Meets every request on the network thread, and gives the routes a thread that may block. */
final class Front extends Handler.Wrapper {
  private final TrustedProxies proxies;
  private final @Nullable ContentHandler content;

  Front(ApiSettings settings, @Nullable ContentHandler content) {
    this.proxies = settings.trustedProxies();
    this.content = content;
  }

  @Override
  public InvocationType getInvocationType() {
    return InvocationType.NON_BLOCKING;
  }

  @Override
  public boolean handle(Request request, Response response, Callback done) {
    if (content != null && content.claims(request)) {
      content.serve(request, response, done);
    } else if (Cors.isPreflight(request)) {
      Cors.answerPreflight(request, response, done);
    } else {
      Cors.allow(response);
      request.setAttribute(ClientAddress.ATTRIBUTE, proxies.clientOf(request));
      Thread.startVirtualThread(() -> route(request, response, done));
    }
    return true;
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

package dev.holdfast.platform.http;

import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Counts a listener's unfinished requests, and turns new ones away when the daemon is stopping. */
final class InFlight extends Handler.Wrapper {
  /** In the order in which a listener passes through them. */
  enum Phase {
    SERVING,
    NOT_READY,
    REFUSING
  }

  private final AtomicLong count = new AtomicLong();
  private volatile Phase phase = Phase.SERVING;

  InFlight(Handler next) {
    super(next);
  }

  void enter(Phase next) {
    phase = next;
  }

  long count() {
    return count.get();
  }

  @Override
  public InvocationType getInvocationType() {
    return InvocationType.NON_BLOCKING;
  }

  @Override
  public boolean handle(Request request, Response response, Callback done) throws Exception {
    String path = request.getHttpURI().getPath();
    // The stream of events never ends, and its clients resume elsewhere.
    if (!"/v1/events".equals(path)) {
      count.incrementAndGet();
      Request.addCompletionListener(request, _ -> count.decrementAndGet());
    }
    Phase now = phase;
    if (now != Phase.SERVING) {
      response.getHeaders().put(HttpHeader.CONNECTION, "close");
      if ("/v1/ready".equals(path) || (now == Phase.REFUSING && !"/v1/health".equals(path))) {
        Cors.allow(response);
        new HttpError(503, "SHUTTING_DOWN", "This daemon is stopping. Try again.")
            .send(response, done);
        return true;
      }
    }
    return super.handle(request, response, done);
  }
}

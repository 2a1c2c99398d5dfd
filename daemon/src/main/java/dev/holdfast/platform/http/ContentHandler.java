package dev.holdfast.platform.http;

import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Serves stored content ahead of the routes. It is called on a network thread: never block. */
public interface ContentHandler {
  /** Whether this request is for content. If so, no route sees it. */
  boolean claims(Request request, Origin origin);

  /**
   * End every answer with a last write, even an empty one. Left to make that write itself, Jetty
   * can complete the exchange twice, and the connection's next request is then never answered.
   */
  void serve(Request request, Origin origin, Response response, Callback done);
}

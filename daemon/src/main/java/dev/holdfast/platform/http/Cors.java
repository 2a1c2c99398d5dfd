package dev.holdfast.platform.http;

import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Lets any page call the routes. Nothing rests on cookies: a caller brings its own token. */
final class Cors {
  private Cors() {}

  /** Any other OPTIONS request, such as a tus client's, belongs to a route. */
  static boolean isPreflight(Request request) {
    return request.getMethod().equals("OPTIONS")
        && request.getHeaders().contains("Access-Control-Request-Method");
  }

  static void answerPreflight(Request request, Response response, Callback done) {
    HttpFields.Mutable headers = response.getHeaders();
    headers
        .put("Access-Control-Allow-Origin", "*")
        .put("Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS")
        .put("Access-Control-Max-Age", "7200");
    // Named one by one, since a wildcard does not cover Authorization.
    String asked = request.getHeaders().get("Access-Control-Request-Headers");
    if (asked != null) {
      headers.put("Access-Control-Allow-Headers", asked);
    }
    response.setStatus(204);
    response.write(true, null, done);
  }

  static void allow(Response response) {
    response
        .getHeaders()
        .put("Access-Control-Allow-Origin", "*")
        .put("Access-Control-Expose-Headers", "*");
  }
}

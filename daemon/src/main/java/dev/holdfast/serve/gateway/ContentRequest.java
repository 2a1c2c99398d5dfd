package dev.holdfast.serve.gateway;

import static java.util.Objects.requireNonNullElse;

import okhttp3.HttpUrl;
import org.eclipse.jetty.http.HttpFields;
import org.jspecify.annotations.Nullable;

/**
 * A request for content.
 *
 * @param query as it was sent
 * @param subdomainOf the gateway's host and port, if the request came to a content subdomain
 */
record ContentRequest(
    String method,
    IpfsPath path,
    @Nullable String query,
    HttpFields headers,
    @Nullable String subdomainOf) {

  /** A base for working on paths and queries alone. */
  static final HttpUrl ANYWHERE = HttpUrl.get("http://localhost/");

  static @Nullable String parameter(@Nullable String query, String name) {
    return ANYWHERE.newBuilder().encodedQuery(query).build().queryParameter(name);
  }

  @Nullable String parameter(String name) {
    return parameter(query, name);
  }

  boolean isHead() {
    return method.equals("HEAD");
  }

  /** Whether it names a CAR or a tar. Only the node's answer tells what it gets. */
  boolean mayWantWholeDag() {
    String format = requireNonNullElse(parameter("format"), "");
    String accept = String.join(",", headers.getValuesList("Accept"));
    return format.matches("car|tar") || accept.contains("ipld.car") || accept.contains("x-tar");
  }

  /** How much of the DAG a CAR is to hold. What is not plainly less counts as all. */
  String dagScope() {
    String scope = requireNonNullElse(parameter("dag-scope"), "all");
    return scope.equals("block") || scope.equals("entity") ? scope : "all";
  }
}

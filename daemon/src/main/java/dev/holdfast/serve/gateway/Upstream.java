package dev.holdfast.serve.gateway;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.ipfs.GatewaySetup;
import dev.holdfast.storage.ipfs.IpfsSettings;
import dev.holdfast.storage.ipfs.Kubo;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLSocketFactory;
import okhttp3.HttpUrl;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One node's gateway. An answer that only shows the node's own trouble is an IOException. */
final class Upstream {
  /** Every Kubo is a subdomain gateway under this name. Without a port it would render no pages. */
  static final String SUBDOMAIN_HOST = "localhost:8080";

  private static final Logger LOG = LoggerFactory.getLogger(Upstream.class);
  private static final List<String> FORWARDED = List.of("accept", "service-worker");
  private static final Pattern NO_LINK = Pattern.compile("no link named \".*\" under (\\w{8,})$");
  private static final Pattern LACKS_BLOCK =
      Pattern.compile("not found locally|could not find|failed to fetch");
  private static final HttpField NO_COMPRESSION =
      new HttpField(HttpHeader.ACCEPT_ENCODING, "identity");
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Kubo node;
  private final String base;
  private final NodeConnections connections;
  private volatile @Nullable GatewaySetup setup;

  Upstream(IpfsSettings.Node settings) {
    this.node = new Kubo(settings);
    HttpUrl url = HttpUrl.get(settings.gateway().toString());
    this.base = url.encodedPath().replaceFirst("/?$", "/");
    this.connections =
        new NodeConnections(url, PATIENCE, () -> (SSLSocketFactory) SSLSocketFactory.getDefault());
  }

  void sweepConnections() {
    connections.sweep();
  }

  /** Reads the node's settings again. Throws {@link Outage} if it does not answer. */
  GatewaySetup inspect() {
    GatewaySetup found = node.gatewaySetup();
    if (found.fetches() && !found.equals(setup)) {
      LOG.error(
          "The gateway does not use {}, which would fetch from the network. Run `ipfs config --json Gateway.NoFetch true` there and restart it.",
          node);
    }
    setup = found;
    return found;
  }

  /** The client's own range and conditions are never passed on. */
  NodeReply open(String method, ContentRequest asked, @Nullable ByteRange part, PaidRoot paidRoot)
      throws IOException {
    IpfsPath path = asked.path();
    boolean subdomain = asked.subdomainOf() != null;
    String target =
        subdomain ? path.below(base, asked.query()) : path.onPathGateway(base, asked.query());
    List<HttpField> headers = headers(subdomain ? path.label() : null);
    for (HttpField field : asked.headers()) {
      if (FORWARDED.contains(field.getLowerCaseName())) {
        headers.add(field);
      }
    }
    if (part != null) {
      headers.add(new HttpField(HttpHeader.RANGE, "bytes=" + part.span()));
    }
    return call(method, target, headers, path, paidRoot);
  }

  NodeReply car(IpfsPath path, PaidRoot paidRoot, String scope) throws IOException {
    return call(
        "GET",
        path.onPathGateway(base, "format=car&dag-scope=" + scope),
        headers(null),
        path,
        paidRoot);
  }

  /**
   * Throws unless the node is right that there is no such path. It says "no link named" also when
   * it lacks a block on the way, and resolving a path over RPC would fetch that, even "offline".
   */
  void confirmAbsence(IpfsPath path, PaidRoot paidRoot) throws IOException {
    if (path.segments().isEmpty()
        || !(paidRoot.root().equals(Access.PROBE) || node.isPinned(paidRoot.root()))) {
      throw new IOException("it does not hold the root");
    }
    try (NodeReply failed = block(path, "GET")) {
      String error = failed.code() == 404 ? failed.peekText().strip() : "";
      Matcher parent = NO_LINK.matcher(error);
      if (parent.find()
          ? !has(Cid.parseBare(parent.group(1)))
          : error.isEmpty() || LACKS_BLOCK.matcher(error).find()) {
        throw new IOException("it has lost a block");
      }
    }
  }

  private boolean has(Cid cid) throws IOException {
    try (NodeReply response = block(IpfsPath.of(cid), "HEAD")) {
      return response.isSuccessful();
    }
  }

  private NodeReply block(IpfsPath path, String method) throws IOException {
    return connections.send(method, path.onPathGateway(base, "format=raw"), headers(null));
  }

  private List<HttpField> headers(@Nullable String label) throws IOException {
    GatewaySetup known = setup;
    GatewaySetup usable = known == null ? inspect() : known;
    if (usable.fetches()) {
      throw new IOException("Gateway.NoFetch is off");
    }
    if (label != null && !usable.subdomainsOnLocalhost()) {
      throw new IOException("Gateway.PublicGateways turns off subdomains on localhost");
    }
    // Under any other name, Kubo would look for a DNSLink.
    String host = label == null ? "127.0.0.1" : label + ".ipfs." + SUBDOMAIN_HOST;
    return new ArrayList<>(List.of(new HttpField(HttpHeader.HOST, host), NO_COMPRESSION));
  }

  private NodeReply call(
      String method, String target, List<HttpField> headers, IpfsPath path, PaidRoot paidRoot)
      throws IOException {
    NodeReply response = connections.send(method, target, headers);
    try {
      int status = response.code();
      if (status == 404) {
        confirmAbsence(path, paidRoot);
      } else if (status == 429
          || status > 501
          || (status == 500 && lacksBlock(response, method, target, headers))) {
        throw new IOException("it answered " + status);
      }
      return response;
    } catch (IOException | RuntimeException e) {
      response.close();
      throw e;
    }
  }

  private boolean lacksBlock(
      NodeReply failed, String method, String target, List<HttpField> headers) throws IOException {
    if (!method.equals("HEAD")) {
      return LACKS_BLOCK.matcher(failed.peekText()).find();
    }
    try (NodeReply withText = connections.send("GET", target, headers)) {
      return withText.code() == 500 && lacksBlock(withText, "GET", target, headers);
    }
  }

  @Override
  public String toString() {
    return node.toString();
  }
}

package dev.holdfast.platform.http;

import dev.holdfast.platform.config.Section;
import io.javalin.http.Context;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Admits callers by address. One that a proxy forwards is judged by its own, never the proxy's. */
public record Allowlist(List<TrustedProxies.Network> networks, TrustedProxies proxies) {
  private static final String FORWARDED_FOR = "X-Forwarded-For";
  private static final List<String> SIGNS_OF_A_PROXY =
      List.of(
          FORWARDED_FOR, "X-Forwarded-Host", "X-Forwarded-Proto", "X-Real-IP", "Forwarded", "Via");

  /** With no addresses under the key, it admits this machine. */
  public static Allowlist read(Section section, String key, TrustedProxies proxies) {
    List<TrustedProxies.Network> listed = section.list(key, TrustedProxies.Network::parse);
    return new Allowlist(
        listed.isEmpty()
            ? Stream.of("127.0.0.0/8", "::1").map(TrustedProxies.Network::parse).toList()
            : listed,
        proxies);
  }

  public boolean admits(Context request) {
    return Sockets.of(request).getRemoteSocketAddress() instanceof InetSocketAddress peer
        && admits(
            peer.getAddress(),
            SIGNS_OF_A_PROXY.stream().anyMatch(name -> request.header(name) != null),
            Collections.list(request.req().getHeaders(FORWARDED_FOR)));
  }

  boolean admits(InetAddress peer, boolean forwarded, List<String> forwardedFor) {
    InetAddress caller = proxies.callerOf(peer, forwardedFor);
    // Then the proxy is not trusted or did not say, and its caller could be anyone.
    boolean unknown = forwarded && (!proxies.trusts(peer) || proxies.trusts(caller));
    return !unknown && networks.stream().anyMatch(network -> network.holds(caller));
  }
}

package dev.holdfast.serve.pinning;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Decides which of a stranger's multiaddresses our nodes may dial. Only known forms pass, each with
 * exactly one host, so nothing can hide behind a relay. A name is resolved here and the node gets
 * the address, so that a second lookup cannot answer differently.
 */
public record OriginFilter(boolean allowPrivate, Resolver resolver) {
  private static final int ADDRESSES_PER_NAME = 2;
  private static final String PEER = "/(?:p2p|ipfs)/\\p{Alnum}{40,128}";
  private static final Pattern FORM =
      Pattern.compile(
          "/(?<kind>ip4|ip6|dns|dns4|dns6)/(?<host>[\\w.:-]{1,253})"
              + "(?<rest>(?:/tcp/\\d{1,5}(?:/wss?|/tls(?:/sni/[\\w.-]{1,253})?/ws)?"
              + "|/udp/\\d{1,5}/(?:quic-v1(?:/webtransport)?|webrtc-direct)"
              + "(?:/certhash/[\\w-]{1,128}){0,4})"
              + ("(?:" + PEER + "/p2p-circuit)?" + PEER + ")"));

  /** Looks a name up. */
  @FunctionalInterface
  public interface Resolver {
    InetAddress[] resolve(String name) throws UnknownHostException;
  }

  /** Whether it is worth keeping, as far as can be told without a lookup. */
  boolean admits(String origin) {
    Matcher parts = FORM.matcher(origin);
    return parts.matches() && (isName(parts) || !dialable(origin).isEmpty());
  }

  /** What to hand to a node in its place. */
  List<String> dialable(String origin) {
    Matcher parts = FORM.matcher(origin);
    if (!parts.matches()) {
      return List.of();
    }
    String kind = parts.group("kind");
    String host = parts.group("host");
    // TLS still has to ask for the name.
    String rest =
        isName(parts)
            ? parts.group("rest").replaceFirst("/(wss|tls/ws)/", "/tls/sni/" + host + "/ws/")
            : parts.group("rest");
    return addresses(host, isName(parts))
        .filter(address -> kind.equals("dns") || kind.endsWith(version(address)))
        .filter(address -> allowPrivate || PublicAddresses.include(address))
        .limit(ADDRESSES_PER_NAME)
        .map(address -> "/ip" + version(address) + "/" + address.getHostAddress() + rest)
        .toList();
  }

  private Stream<InetAddress> addresses(String host, boolean isName) {
    try {
      return isName ? Stream.of(resolver.resolve(host)) : Stream.of(InetAddress.ofLiteral(host));
    } catch (UnknownHostException | IllegalArgumentException e) {
      return Stream.empty();
    }
  }

  private static boolean isName(Matcher parts) {
    return parts.group("kind").startsWith("dns");
  }

  private static String version(InetAddress address) {
    return address instanceof Inet4Address ? "4" : "6";
  }
}

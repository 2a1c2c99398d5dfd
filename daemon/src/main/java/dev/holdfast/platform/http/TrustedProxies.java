package dev.holdfast.platform.http;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;

/** The reverse proxies whose {@code X-Forwarded-For} is believed. */
public record TrustedProxies(List<Network> networks) {
  /** The addresses that share the first {@code bits} of {@code base}. */
  public record Network(InetAddress base, int bits) {
    public static Network parse(String text) {
      String[] parts = text.split("/", 2);
      Optional<InetAddress> base = literal(parts[0]);
      int all = base.map(address -> address.getAddress().length * 8).orElse(0);
      if (base.isPresent() && parts.length == 1) {
        return new Network(base.get(), all);
      }
      if (base.isPresent() && parts[1].matches("\\d{1,3}") && Integer.parseInt(parts[1]) <= all) {
        return new Network(base.get(), Integer.parseInt(parts[1]));
      }
      throw new IllegalArgumentException("write addresses such as 127.0.0.1, 10.0.0.0/8 or ::1");
    }

    public boolean holds(InetAddress address) {
      byte[] ours = base.getAddress();
      byte[] theirs = address.getAddress();
      return ours.length == theirs.length
          && new BigInteger(1, ours).xor(new BigInteger(1, theirs)).bitLength()
              <= ours.length * 8 - bits;
    }
  }

  ClientAddress clientOf(Request request) {
    InetAddress peer = peer(request);
    return trusts(peer)
        ? clientOf(peer, request.getHeaders().getValuesList(HttpHeader.X_FORWARDED_FOR))
        : ClientAddress.of(peer, false);
  }

  boolean sent(Request request) {
    return trusts(peer(request));
  }

  private static InetAddress peer(Request request) {
    return ((InetSocketAddress) request.getConnectionMetaData().getRemoteSocketAddress())
        .getAddress();
  }

  ClientAddress clientOf(InetAddress peer, List<String> forwardedFor) {
    return ClientAddress.of(callerOf(peer, forwardedFor), trusts(peer) && !forwardedFor.isEmpty());
  }

  /** Each proxy appends its caller, so everything left of the first stranger may be invented. */
  InetAddress callerOf(InetAddress peer, List<String> forwardedFor) {
    InetAddress client = peer;
    String[] hops = String.join(",", forwardedFor).split(",", -1);
    for (int i = hops.length - 1; i >= 0 && trusts(client); i--) {
      Optional<InetAddress> hop = literal(withoutPort(hops[i].strip()));
      if (hop.isEmpty()) {
        break;
      }
      client = hop.get();
    }
    return client;
  }

  boolean trusts(InetAddress address) {
    return !networks.isEmpty() && networks.stream().anyMatch(network -> network.holds(address));
  }

  private static String withoutPort(String hop) {
    int colon = hop.lastIndexOf(':');
    boolean hasPort = colon > 0 && (hop.charAt(colon - 1) == ']' || hop.indexOf(':') == colon);
    return hasPort ? hop.substring(0, colon) : hop;
  }

  private static Optional<InetAddress> literal(String text) {
    try {
      // The JDK also reads "10" and "10.1" as addresses.
      return text.contains(":") || text.chars().filter(c -> c == '.').count() == 3
          ? Optional.of(InetAddress.ofLiteral(text))
          : Optional.empty();
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}

package dev.holdfast.serve.pinning;

import dev.holdfast.platform.http.TrustedProxies.Network;
import java.net.InetAddress;
import java.util.List;
import java.util.stream.Stream;

/** Tells the public internet from loopback, private, link-local, metadata and reserved ranges. */
final class PublicAddresses {
  /** With IPv6's unique-local and link-local, this leaves out the forms that wrap an IPv4. */
  private static final List<Network> UNICAST = ranges("0.0.0.0/0", "2000::/3");

  private static final List<Network> SPECIAL =
      ranges(
          "0.0.0.0/8",
          "10.0.0.0/8",
          "100.64.0.0/10",
          "127.0.0.0/8",
          "168.63.129.16/32", // Azure's host agent
          "169.254.0.0/16",
          "172.16.0.0/12",
          "192.0.0.0/24",
          "192.0.2.0/24",
          "192.88.99.0/24",
          "192.168.0.0/16",
          "198.18.0.0/15",
          "198.51.100.0/24",
          "203.0.113.0/24",
          "224.0.0.0/3",
          "2001::/23",
          "2001:db8::/32",
          "2002::/16",
          "3fff::/20");

  private PublicAddresses() {}

  static boolean include(InetAddress address) {
    return UNICAST.stream().anyMatch(range -> range.holds(address))
        && SPECIAL.stream().noneMatch(range -> range.holds(address));
  }

  private static List<Network> ranges(String... blocks) {
    return Stream.of(blocks).map(Network::parse).toList();
  }
}

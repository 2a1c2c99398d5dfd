package dev.holdfast.platform.http;

import static java.util.Objects.requireNonNull;

import io.javalin.http.Context;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;

/**
 * Who is calling, as limits and quotas count it.
 *
 * @param key an IPv4 address, or an IPv6 /64, all of which one subscriber holds
 * @param local whether the caller is on this machine and did not come through a trusted proxy
 */
public record ClientAddress(String key, boolean local) {
  static final String ATTRIBUTE = ClientAddress.class.getName();

  public static ClientAddress of(Context request) {
    return requireNonNull(request.attribute(ATTRIBUTE));
  }

  static ClientAddress of(InetAddress address, boolean forwarded) {
    return new ClientAddress(key(address), !forwarded && address.isLoopbackAddress());
  }

  private static String key(InetAddress address) {
    if (!(address instanceof Inet6Address)) {
      return address.getHostAddress();
    }
    var groups = ByteBuffer.wrap(address.getAddress());
    return "%x:%x:%x:%x::/64"
        .formatted(groups.getShort(), groups.getShort(), groups.getShort(), groups.getShort());
  }

  @Override
  public String toString() {
    return key;
  }
}

package dev.holdfast.http;

import dev.holdfast.config.Section;
import dev.holdfast.config.Values;
import java.net.InetSocketAddress;

/** The {@code api} section. All but {@code listen} holds for the gateway's listener too. */
public record ApiSettings(InetSocketAddress listen, TrustedProxies trustedProxies) {
  public static ApiSettings read(Section section) {
    return new ApiSettings(
        section.optional("listen", Values::listenAddress).orElse(Values.listenAddress("8787")),
        new TrustedProxies(section.list("trusted_proxies", TrustedProxies.Network::parse)));
  }
}

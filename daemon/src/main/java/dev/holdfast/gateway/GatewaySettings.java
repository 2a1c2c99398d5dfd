package dev.holdfast.gateway;

import dev.holdfast.config.Section;
import dev.holdfast.config.Values;
import java.net.InetSocketAddress;
import java.net.URI;

/** Where the gateway listens, and the origin under which the public knows it. */
public record GatewaySettings(InetSocketAddress listen, URI publicUrl) {
  public static GatewaySettings read(Section section) {
    InetSocketAddress listen =
        section.optional("listen", Values::listenAddress).orElse(Values.listenAddress("8788"));
    return new GatewaySettings(
        listen,
        section
            .optional("public_url", Values::url)
            .orElse(URI.create("http://127.0.0.1:" + listen.getPort())));
  }
}

package dev.holdfast.http;

import dev.holdfast.config.Section;
import dev.holdfast.config.Values;
import java.net.InetSocketAddress;

/** The {@code api} section. */
public record ApiSettings(InetSocketAddress listen) {
  public static ApiSettings read(Section section) {
    return new ApiSettings(
        section.optional("listen", Values::listenAddress).orElse(Values.listenAddress("8787")));
  }
}

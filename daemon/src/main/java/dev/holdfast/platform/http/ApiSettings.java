package dev.holdfast.platform.http;

import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;

/**
 * The {@code api} section. All but {@code listen} holds for the gateway's listener too.
 *
 * @param perMinute what one address may ask; zero is no limit
 */
public record ApiSettings(
    InetSocketAddress listen,
    TrustedProxies trustedProxies,
    Map<Traffic, Integer> perMinute,
    boolean limitLoopback,
    int connectionsPerAddress,
    Duration clientTimeout,
    GracefulShutdown.Times drain) {

  public static ApiSettings read(Section section) {
    Section rates = section.section("rate_limits");
    var perMinute = new EnumMap<Traffic, Integer>(Traffic.class);
    for (Traffic kind : Traffic.values()) {
      perMinute.put(kind, rates.optional(kind.key(), ApiSettings::rate).orElse(kind.perMinute));
    }
    return new ApiSettings(
        section.optional("listen", Values::listenAddress).orElse(Values.listenAddress("8787")),
        new TrustedProxies(section.list("trusted_proxies", TrustedProxies.Network::parse)),
        perMinute,
        section.optional("limit_loopback", Values::flag).orElse(false),
        section.optional("connections_per_address", Values.intBetween(1, 100_000)).orElse(128),
        section
            .optional("client_timeout", Values.durationOfAtLeast(Duration.ofSeconds(1)))
            .orElse(Duration.ofSeconds(30)),
        GracefulShutdown.Times.read(section));
  }

  private static int rate(String text) {
    if (text.matches("[1-9]\\d{0,7}")) {
      return Integer.parseInt(text);
    }
    if (text.matches("(?i)off|false|no")) {
      return 0;
    }
    throw new IllegalArgumentException("write a number of requests a minute, or off");
  }

  boolean exempts(ClientAddress client) {
    return client.local() && !limitLoopback;
  }
}

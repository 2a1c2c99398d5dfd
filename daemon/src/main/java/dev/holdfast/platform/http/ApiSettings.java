package dev.holdfast.platform.http;

import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The {@code api} section. All but {@code listen} holds for the gateway's listener too.
 *
 * @param perMinute what one address may ask, by the key of each class that is set; zero is no limit
 */
public record ApiSettings(
    InetSocketAddress listen,
    TrustedProxies trustedProxies,
    Map<String, Integer> perMinute,
    boolean limitLoopback,
    int connectionsPerAddress,
    Duration clientTimeout,
    GracefulShutdown.Times drain) {

  /** {@code declared} are the classes that routes name, beside the two that every listener has. */
  public static ApiSettings read(Section section, LimitClass... declared) {
    Section rates = section.section("rate_limits");
    var perMinute = new HashMap<String, Integer>();
    Stream.concat(Stream.of(LimitClass.CONTENT, LimitClass.API), Stream.of(declared))
        .map(LimitClass::key)
        .forEach(
            key ->
                rates.optional(key, ApiSettings::rate).ifPresent(rate -> perMinute.put(key, rate)));
    return new ApiSettings(
        section.optional("listen", Values::listenAddress).orElse(Values.listenAddress("8787")),
        new TrustedProxies(section.list("trusted_proxies", TrustedProxies.Network::parse)),
        perMinute,
        section.optional("limit_loopback", Values::flag).orElse(false),
        section.optional("connections_per_address", Values.intBetween(1, 100_000)).orElse(128),
        section.duration("client_timeout", Duration.ofSeconds(30)),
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

package dev.holdfast.serve.gateway;

import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.text.Units;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The {@code gateway} section.
 *
 * @param subdomainHosts under each, content has an origin of its own: {@code CID.ipfs.HOST}
 * @param cacheSize in bytes; zero is no cache
 * @param maxStreams answers that may be on their way from nodes or archives at once
 */
public record GatewaySettings(
    InetSocketAddress listen,
    URI publicUrl,
    List<String> subdomainHosts,
    long cacheSize,
    int maxStreams,
    Optional<Path> denylistDir) {

  public static GatewaySettings read(Section section) {
    InetSocketAddress listen =
        section.optional("listen", Values::listenAddress).orElse(Values.listenAddress("8788"));
    Optional<Path> denylistDir = section.path("denylist_dir");
    if (denylistDir.isPresent() && !Files.isDirectory(denylistDir.get())) {
      throw section.invalid("denylist_dir", "name a folder that exists");
    }
    return new GatewaySettings(
        listen,
        section
            .optional("public_url", Values::url)
            .orElse(URI.create("http://127.0.0.1:" + listen.getPort())),
        section.list("subdomain_hosts", GatewaySettings::host),
        section.optional("cache_size", GatewaySettings::cacheSize).orElse(32L << 20),
        section.optional("max_streams", Values.intBetween(1, 100_000)).orElse(512),
        denylistDir);
  }

  private static String host(String text) {
    String host = text.toLowerCase(Locale.ROOT);
    if (!host.matches("([a-z0-9-]+\\.)*[a-z][a-z0-9-]*")) {
      throw new IllegalArgumentException("write names such as example.net, with no scheme or port");
    }
    return host;
  }

  private static long cacheSize(String text) {
    return text.matches("(?i)0|off|false|no") ? 0 : Units.parseBytes(text);
  }
}

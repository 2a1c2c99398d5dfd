package dev.holdfast.serve.signin;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.platform.config.ConfigException;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The domains for which a sign-in message counts. They come from the configuration, never from a
 * request, and none is the gateway's: a stored page could otherwise sign its visitors in.
 */
public record Domains(List<String> names) {
  public static Domains of(List<String> configured, int apiPort, int gatewayPort, URI gatewayUrl) {
    List<String> names =
        configured.isEmpty() ? List.of("127.0.0.1:" + apiPort, "localhost:" + apiPort) : configured;
    String gateway = withoutUsualPort(gatewayUrl.getAuthority().toLowerCase(Locale.ROOT));
    for (String name : names) {
      if (withoutUsualPort(name).equals(gateway)
          || name.endsWith(":" + gatewayPort)
          || name.contains(".ipfs.")) {
        throw new ConfigException(
            "accounts.sign_in_domains: %s is served by the gateway, where stored pages run; name the API's own domain"
                .formatted(name));
      }
    }
    return new Domains(names);
  }

  private static String withoutUsualPort(String authority) {
    return authority.replaceFirst(":(80|443)$", "");
  }

  /** The caller's own domain if it is one of ours, or else our first. */
  String closestTo(@Nullable String originOrHost) {
    String wanted = requireNonNullElse(originOrHost, "").replaceFirst("^https?://", "");
    return names.stream().filter(wanted::equalsIgnoreCase).findAny().orElse(names.getFirst());
  }
}

package dev.holdfast.serve.webapp;

import dev.holdfast.ledger.quote.PayableSource;
import dev.holdfast.ledger.quote.PriceList;
import dev.holdfast.ledger.quote.Terms;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/** The app may reach its own origin, the gateway and each chain's public RPC, and nothing else. */
public final class SecurityPolicy {
  private final URI gateway;

  private final PriceList prices;

  /** Kept once read: an endpoint never changes, and a page must not wait for a chain's outage. */
  private final Map<String, Terms> known = new ConcurrentHashMap<>();

  public SecurityPolicy(URI gateway, PriceList prices) {
    this.gateway = gateway;

    this.prices = prices;
  }

  String header() {
    String content = contentOrigins();
    var reachable = new TreeSet<>(List.of(content));
    for (PayableSource chain : prices.chains()) {
      terms(chain).map(Terms::rpc).ifPresent(rpc -> reachable.add(origin(URI.create(rpc))));
    }
    return String.join(
        "; ",
        "default-src 'none'",
        "script-src 'self'",
        "style-src 'self'",
        "font-src 'self'",
        "connect-src 'self' " + String.join(" ", reachable),
        // Wallets announce their icons as data URLs.
        "img-src 'self' data: " + content,
        "media-src " + content,
        "frame-src " + content,
        "base-uri 'none'",
        "form-action 'none'",
        "frame-ancestors 'none'");
  }

  /** A gateway that has a name may redirect to {@code CID.ipfs.NAME}, and that is checked too. */
  private String contentOrigins() {
    String own = origin(gateway);
    boolean named = !gateway.getHost().matches("[\\d.]+|\\[.*");
    return named ? own + " " + own.replace("://", "://*.ipfs.") : own;
  }

  private Optional<Terms> terms(PayableSource chain) {
    if (!known.containsKey(chain.name())) {
      prices.terms(chain).ifPresent(terms -> known.put(chain.name(), terms));
    }
    return Optional.ofNullable(known.get(chain.name()));
  }

  private static String origin(URI url) {
    return url.getScheme() + "://" + url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
  }
}

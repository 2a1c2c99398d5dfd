package dev.holdfast.proof.certificate;

import dev.holdfast.chain.anchor.Anchor;
import dev.holdfast.chain.anchor.AnchorSource;
import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.platform.config.Secret;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.http.ApiSettings;
import dev.holdfast.platform.text.Units;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The {@code certificates} section.
 *
 * @param publicUrl where people reach the app, for the QR code
 * @param retention how long a certificate's CID is kept
 * @param largest the most bytes kept for one certificate
 */
public record CertificateSettings(
    URI publicUrl,
    String memoPrefix,
    Duration retention,
    long largest,
    Stationery stationery,
    Optional<SigningKey> signingKey,
    List<AnchorSource> chains) {

  public static CertificateSettings read(
      Section section, ApiSettings api, List<PaymentSource> configured) {
    String prefix = section.optional("memo_prefix", CertificateSettings::prefix).orElse("OMGX");
    var chains = new ArrayList<AnchorSource>();
    section
        .named("chains")
        .forEach(
            (name, keys) ->
                chains.add(
                    configured.stream()
                        .filter(it -> it.name().equals(name))
                        .findAny()
                        .orElseThrow(
                            () ->
                                section.invalid(
                                    "chains",
                                    name
                                        + " is not under the top-level chains; use a name from there"))
                        .anchors(keys, prefix)));
    Optional<Secret> password = section.secret("signing_password", Secret::new);
    return new CertificateSettings(
        section
            .optional("public_url", Values::url)
            .orElse(URI.create("http://127.0.0.1:" + api.listen().getPort())),
        prefix,
        section.duration("retention", Duration.ofDays(3650)),
        section.optional("max_size", CertificateSettings::size).orElse(16L << 20),
        Stationery.read(section),
        Stationery.file(
            section,
            "signing_keystore",
            1 << 20,
            store -> SigningKey.open(store, password.orElse(new Secret("")))),
        List.copyOf(chains));
  }

  public boolean trusts(String wallet) {
    return chains.stream().anyMatch(chain -> chain.trustedIssuers().contains(wallet));
  }

  boolean trusts(Anchor anchor) {
    return chain(anchor.place().chain())
        .filter(it -> it.trustedIssuers().contains(anchor.signer()))
        .isPresent();
  }

  public Optional<AnchorSource> chain(String name) {
    return chains.stream().filter(chain -> chain.name().equalsIgnoreCase(name)).findAny();
  }

  @Nullable String explorerLink(Anchor anchor) {
    return chain(anchor.place().chain())
        .flatMap(it -> it.explorerLink(anchor.place().transaction()))
        .orElse(null);
  }

  /** Each trusted chain and address, for {@link Certificates#TRUSTED}. */
  String[] trusted() {
    return chains.stream()
        .flatMap(
            chain -> chain.trustedIssuers().stream().map(issuer -> chain.name() + " " + issuer))
        .toArray(String[]::new);
  }

  private static String prefix(String text) {
    if (!text.matches("[A-Za-z0-9_.]{1,32}") || text.equals("HOLDFAST")) {
      throw new IllegalArgumentException(
          "write up to 32 letters and digits, and not HOLDFAST, which payments use");
    }
    return text;
  }

  private static long size(String text) {
    long bytes = Units.parseBytes(text);
    if (bytes < CertificatePdf.LARGEST) {
      throw new IllegalArgumentException("write at least " + Units.bytes(CertificatePdf.LARGEST));
    }
    return bytes;
  }
}

package dev.holdfast.certificate;

import dev.holdfast.chain.Chain;
import dev.holdfast.config.Section;
import dev.holdfast.http.ApiSettings;
import java.util.List;

/** The {@code certificates} section. */
public record CertificateSettings() {
  public static CertificateSettings read(Section section, ApiSettings api, List<Chain> configured) {
    return new CertificateSettings();
  }
}

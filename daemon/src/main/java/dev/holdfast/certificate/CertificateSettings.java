package dev.holdfast.certificate;

import dev.holdfast.config.Section;

/** The {@code certificates} section. */
public record CertificateSettings() {
  public static CertificateSettings read(Section section) {
    return new CertificateSettings();
  }
}

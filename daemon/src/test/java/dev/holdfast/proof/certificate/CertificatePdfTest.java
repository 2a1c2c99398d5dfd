package dev.holdfast.proof.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.chain.anchor.RecordHash;
import dev.holdfast.platform.config.ConfigFile;
import dev.holdfast.platform.http.ApiSettings;
import dev.holdfast.testchain.Command;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("system")
class CertificatePdfTest {
  @Test
  void itCarriesTheOperatorsNameLogoTemplateAndKey(@TempDir Path folder) throws IOException {
    ImageIO.write(
        new BufferedImage(40, 30, BufferedImage.TYPE_INT_RGB),
        "png",
        folder.resolve("logo.png").toFile());
    Command.of(
            Path.of(System.getProperty("java.home"), "bin", "keytool"),
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=Example",
            "-keystore",
            folder.resolve("key.p12"),
            "-storepass",
            "secret")
        .run(folder.resolve("keytool.log"));
    CertificateSettings settings =
        read(
            folder,
            """
        issuer_name: Бюро записей
        logo: logo.png
        signing_keystore: key.p12
        signing_password: secret
        templates:
          - {type: invoice, title: Certified Invoice, colour: "#7c2d12"}
        """);
    var facts =
        new CertificateFacts(
            new RecordHash("ff".repeat(32)),
            "Invoice",
            "base",
            Instant.ofEpochSecond(1_800_000_000),
            Instant.ofEpochSecond(1_900_000_000));

    byte[] pdf =
        new CertificatePdf(settings.stationery(), settings.publicUrl())
            .render(facts, settings.signingKey().orElseThrow());

    assertThat(CertificatePdf.read(pdf)).contains(facts);
    try (var document = Loader.loadPDF(pdf)) {
      assertThat(new PDFTextStripper().getText(document))
          .contains("Бюро записей", "Certified Invoice", facts.hash().hex(), "2030-03-17");
      assertThat(document.getPage(0).getResources().getXObjectNames()).hasSize(1);
    }
    Command.of("pdfsig", "-nocert", Files.write(folder.resolve("certificate.pdf"), pdf))
        .run(folder.resolve("pdfsig.log"));
    assertThat(folder.resolve("pdfsig.log")).content().contains("CN=Example", "Signature is Valid");
  }

  @Test
  void aNameThatTheFontLacksIsRefusedAtTheStart(@TempDir Path folder) {
    assertThatThrownBy(() -> read(folder, "issuer_name: 記録\n"))
        .hasMessageContainingAll("issuer_name", "U+8A18");
  }

  private static CertificateSettings read(Path folder, String yaml) throws IOException {
    return ConfigFile.read(
        Files.writeString(folder.resolve("holdfast.yaml"), yaml),
        Map.of(),
        root -> CertificateSettings.read(root, ApiSettings.read(root.section("api")), List.of()));
  }
}

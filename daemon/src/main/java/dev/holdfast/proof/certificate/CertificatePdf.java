package dev.holdfast.proof.certificate;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.chain.anchor.RecordHash;
import dev.holdfast.platform.text.Printable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDDocumentInformation;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.graphics.image.PDImageXObject;
import org.apache.pdfbox.pdmodel.interactive.digitalsignature.PDSignature;

/** Writes a claim as a signed A4 page, and reads it back from the page's metadata. */
record CertificatePdf(Stationery stationery, URI publicUrl) {
  /** A PDF is one IPFS block. */
  static final int LARGEST = 1 << 20;

  private static final float LEFT = 64;
  private static final float WIDTH = PDRectangle.A4.getWidth() - 2 * LEFT;
  private static final int BLACK = 0x111111;
  private static final int GREY = 0x555555;

  byte[] render(CertificateFacts facts, SigningKey key) {
    try {
      byte[] pdf = sign(draw(facts), facts, key);
      if (pdf.length > LARGEST) {
        throw new IllegalStateException("a PDF is over 1 MiB; use a smaller certificates.logo");
      }
      return pdf;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Empty for anything but a PDF with our metadata. */
  static Optional<CertificateFacts> read(byte[] pdf) {
    try (PDDocument document = Loader.loadPDF(pdf)) {
      PDDocumentInformation info = document.getDocumentInformation();
      Function<String, String> field =
          name -> requireNonNullElse(info.getCustomMetadataValue("Certificate" + name), "");
      String expiry = field.apply("ExpiresAt");
      return Optional.of(
          new CertificateFacts(
              new RecordHash(field.apply("Hash")),
              Printable.of(field.apply("Type"), 256),
              Printable.of(field.apply("Chain"), 32),
              Instant.parse(field.apply("IssuedAt")),
              expiry.isEmpty() ? null : Instant.parse(expiry)));
    } catch (IOException | RuntimeException notOurs) {
      return Optional.empty();
    }
  }

  private byte[] draw(CertificateFacts facts) throws IOException {
    try (var document = new PDDocument()) {
      var page = new PDPage(PDRectangle.A4);
      document.addPage(page);
      try (var content = new PDPageContentStream(document, page)) {
        var sheet = new Sheet(content, stationery.typeface().embedIn(document));
        heading(sheet, document, stationery.template(facts.type()));
        facts(sheet, facts);
        howToVerify(sheet, facts);
      }
      describe(document.getDocumentInformation(), facts);
      var out = new ByteArrayOutputStream();
      document.save(out);
      return out.toByteArray();
    }
  }

  private void heading(Sheet sheet, PDDocument document, Stationery.Template template)
      throws IOException {
    sheet.ink(template.colour());
    sheet.bar(0, 822, PDRectangle.A4.getWidth(), 20);
    sheet.line(template.title(), LEFT, 672, 30, WIDTH);
    sheet.bar(LEFT, 654, 72, 3);
    sheet.bar(LEFT, 250, WIDTH, 0.75f);
    Optional<byte[]> logo = stationery.logo();
    if (logo.isPresent()) {
      sheet.image(PDImageXObject.createFromByteArray(document, logo.get(), "logo"), LEFT, 730, 60);
    }
    float indent = logo.isPresent() ? 76 : 0;
    sheet.ink(BLACK);
    sheet.line(stationery.issuer(), LEFT + indent, 754, 18, WIDTH - indent);
    sheet.paragraph(template.statement(), LEFT, 624, 12, WIDTH);
  }

  private static void facts(Sheet sheet, CertificateFacts facts) throws IOException {
    Instant expiry = facts.expiresAt();
    float y = 496;
    for (var fact :
        List.of(
            Map.entry("SHA-256 OF THE RECORD", facts.hash().hex()),
            Map.entry("TYPE", facts.type()),
            Map.entry("ISSUED", readable(facts.issuedAt())),
            Map.entry("EXPIRES", expiry == null ? "Never" : readable(expiry)),
            Map.entry("CHAIN", facts.chain()))) {
      sheet.ink(GREY);
      sheet.line(fact.getKey(), LEFT, y, 8.5f, WIDTH);
      sheet.ink(BLACK);
      sheet.line(fact.getValue(), LEFT, y - 17, 13, WIDTH);
      y -= 48;
    }
  }

  private void howToVerify(Sheet sheet, CertificateFacts facts) throws IOException {
    String link = link(facts);
    sheet.qrCode(link, LEFT, 96, 128);
    sheet.line("Verify this certificate", LEFT + 152, 212, 14, WIDTH - 152);
    sheet.ink(GREY);
    sheet.paragraph(
        "Scan the code, or open the address below. The certificate holds only while its anchor is on the chain and has not been revoked, which this page cannot show by itself.",
        LEFT + 152,
        190,
        10.5f,
        WIDTH - 152);
    sheet.line(link, LEFT, 66, 9, WIDTH);
  }

  private void describe(PDDocumentInformation info, CertificateFacts facts) {
    info.setTitle(stationery.template(facts.type()).title());
    info.setAuthor(stationery.issuer());
    info.setSubject(facts.hash().hex());
    info.setCreator("Holdfast");
    info.setCreationDate(GregorianCalendar.from(facts.issuedAt().atZone(ZoneOffset.UTC)));
    info.setCustomMetadataValue("CertificateHash", facts.hash().hex());
    info.setCustomMetadataValue("CertificateType", facts.type());
    info.setCustomMetadataValue("CertificateChain", facts.chain());
    info.setCustomMetadataValue("CertificateIssuedAt", facts.issuedAt().toString());
    info.setCustomMetadataValue("CertificateExpiresAt", Objects.toString(facts.expiresAt(), null));
    info.setCustomMetadataValue("CertificateLink", link(facts));
  }

  private byte[] sign(byte[] pdf, CertificateFacts facts, SigningKey key) throws IOException {
    try (PDDocument document = Loader.loadPDF(pdf)) {
      var signature = new PDSignature();
      signature.setFilter(PDSignature.FILTER_ADOBE_PPKLITE);
      signature.setSubFilter(PDSignature.SUBFILTER_ADBE_PKCS7_DETACHED);
      signature.setName(stationery.issuer());
      signature.setSignDate(GregorianCalendar.from(facts.issuedAt().atZone(ZoneOffset.UTC)));
      document.addSignature(signature, key::sign);
      var out = new ByteArrayOutputStream();
      document.saveIncremental(out);
      return out.toByteArray();
    }
  }

  private String link(CertificateFacts facts) {
    return publicUrl.toASCIIString() + "/certificates/" + facts.hash();
  }

  private static String readable(Instant time) {
    return time.toString().replace('T', ' ').replace("Z", " UTC");
  }
}

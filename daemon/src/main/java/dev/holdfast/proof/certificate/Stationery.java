package dev.holdfast.proof.certificate;

import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.graphics.image.PDImageXObject;

/** How the operator's certificates look. */
public final class Stationery {
  static final String DEFAULT_TYPE = "AI decision";
  private static final int LARGEST_LOGO = 512 << 10;

  /** The wording and colour for one type. */
  record Template(String title, String statement, int colour) {}

  private static final Template GENERAL =
      new Template(
          "Certificate of Record",
          "A record with the fingerprint below existed no later than the time shown. Any change to the record changes its fingerprint.",
          0x334155);
  private static final Map<String, Template> BUILT_IN =
      Map.of(
          "ai decision",
          new Template(
              "AI Decision Certificate",
              "The record of an automated decision with the fingerprint below existed no later than the time shown. This certifies the record, not the merits of the decision.",
              0x1e3a8a),
          "document",
          new Template(
              "Document Certificate",
              "A document with the fingerprint below existed no later than the time shown. Any change to the document changes its fingerprint.",
              0x14532d));

  private final String issuer;
  private final Typeface typeface;
  private final Optional<byte[]> logo;
  private final Map<String, Template> templates;

  private Stationery(
      String issuer, Typeface typeface, Optional<byte[]> logo, Map<String, Template> templates) {
    this.issuer = issuer;
    this.typeface = typeface;
    this.logo = logo;
    this.templates = templates;
  }

  static Stationery read(Section section) {
    Typeface typeface = file(section, "font", 64 << 20, Typeface::of).orElseGet(Typeface::bundled);
    var templates = new HashMap<>(BUILT_IN);
    for (Section template : section.sections("templates")) {
      templates.put(
          template.required("type", type -> typeface.line(type, 64)).toLowerCase(Locale.ROOT),
          new Template(
              template.optional("title", text -> typeface.line(text, 40)).orElse(GENERAL.title()),
              template
                  .optional("statement", text -> typeface.line(text, 300))
                  .orElse(GENERAL.statement()),
              template.optional("colour", Stationery::colour).orElse(GENERAL.colour())));
    }
    return new Stationery(
        section.optional("issuer_name", text -> typeface.line(text, 64)).orElse("Holdfast"),
        typeface,
        file(section, "logo", LARGEST_LOGO, Stationery::image),
        templates);
  }

  /** Reads the file that a key names. The parser throws {@link IllegalArgumentException}. */
  static <T> Optional<T> file(Section section, String key, int most, Function<byte[], T> parser) {
    return section
        .path(key)
        .map(
            path -> {
              try {
                if (Files.size(path) > most) {
                  throw new IllegalArgumentException("use a file of at most " + Units.bytes(most));
                }
                return parser.apply(Files.readAllBytes(path));
              } catch (IOException e) {
                throw section.invalid(
                    key, "the file cannot be read; check its path and permissions");
              } catch (IllegalArgumentException e) {
                throw section.invalid(key, Outage.describe(e));
              }
            });
  }

  String issuer() {
    return issuer;
  }

  Typeface typeface() {
    return typeface;
  }

  Optional<byte[]> logo() {
    return logo;
  }

  Template template(String type) {
    return templates.getOrDefault(type.toLowerCase(Locale.ROOT), GENERAL);
  }

  private static int colour(String text) {
    if (!text.matches("#?\\p{XDigit}{6}")) {
      throw new IllegalArgumentException("write six hex digits, such as \"#1e3a8a\"");
    }
    return Integer.parseInt(text.replace("#", ""), 16);
  }

  private static byte[] image(byte[] bytes) {
    try (var trial = new PDDocument()) {
      var image = PDImageXObject.createFromByteArray(trial, bytes, "logo");
      if (image.getCOSObject().getLength() <= LARGEST_LOGO) {
        return bytes;
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new IllegalArgumentException("use a PNG or JPEG image", e);
    }
    throw new IllegalArgumentException("use an image with fewer pixels");
  }
}

package dev.holdfast.proof.certificate;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.holdfast.platform.text.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.Character.UnicodeScript;
import java.text.Normalizer;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.font.PDType0Font;

/** The font of the PDFs, and which text it can show correctly. */
final class Typeface {
  private static final String BUNDLED =
      "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";

  /** Other scripts join or reorder their letters, and PDFBox would draw them wrongly. */
  private static final Set<UnicodeScript> UNSHAPED =
      EnumSet.of(
          UnicodeScript.COMMON,
          UnicodeScript.LATIN,
          UnicodeScript.GREEK,
          UnicodeScript.CYRILLIC,
          UnicodeScript.ARMENIAN,
          UnicodeScript.GEORGIAN,
          UnicodeScript.ETHIOPIC,
          UnicodeScript.HAN,
          UnicodeScript.HIRAGANA,
          UnicodeScript.KATAKANA,
          UnicodeScript.HANGUL);

  private final Supplier<byte[]> file;

  private Typeface(Supplier<byte[]> file) {
    this.file = file;
  }

  static Typeface bundled() {
    return new Typeface(
        () -> {
          try (InputStream in = requireNonNull(PDDocument.class.getResourceAsStream(BUNDLED))) {
            return in.readAllBytes();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  static Typeface of(byte[] trueType) {
    var typeface = new Typeface(() -> trueType);
    try (var trial = new PDDocument()) {
      var _ = typeface.embedIn(trial).getStringWidth("Certificate 0123456789:/");
    } catch (IOException | RuntimeException e) {
      throw new IllegalArgumentException(
          "use a TrueType font (.ttf) that has Latin letters and allows embedding", e);
    }
    return typeface;
  }

  PDType0Font embedIn(PDDocument document) throws IOException {
    TrueTypeFont font = parse();
    // Ligatures would keep a hash that is copied from the page from matching.
    font.setEnableGsub(false);
    document.registerTrueTypeFontForClosing(font);
    return PDType0Font.load(document, font, true);
  }

  /**
   * Returns the text composed and trimmed, or throws {@link IllegalArgumentException} with why not.
   */
  String line(String given, int longest) {
    String text = Normalizer.normalize(given.strip(), Normalizer.Form.NFC);
    if (text.isEmpty() || text.codePointCount(0, text.length()) > longest) {
      throw new IllegalArgumentException("write from 1 to " + longest + " characters");
    }
    try (TrueTypeFont font = parse()) {
      var glyphs = font.getUnicodeCmapLookup();
      for (int point : text.codePoints().toArray()) {
        String character = Character.toString(point);
        String name =
            "U+%04X %s"
                .formatted(point, requireNonNullElse(Character.getName(point), "(unassigned)"));
        if (!Printable.of(character, 1).equals(character)
            || !UNSHAPED.contains(UnicodeScript.of(point))) {
          throw new IllegalArgumentException("a certificate cannot show " + name);
        }
        if (glyphs.getGlyphId(point) == 0) {
          throw new IllegalArgumentException(
              "the font lacks %s (%s script); the operator can set another as certificates.font"
                  .formatted(name, UnicodeScript.of(point)));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text;
  }

  private TrueTypeFont parse() throws IOException {
    return new TTFParser().parse(new RandomAccessReadBuffer(file.get()));
  }
}

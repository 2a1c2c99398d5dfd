package dev.holdfast.proof.certificate;

import com.google.zxing.WriterException;
import com.google.zxing.qrcode.decoder.ErrorCorrectionLevel;
import com.google.zxing.qrcode.encoder.ByteMatrix;
import com.google.zxing.qrcode.encoder.Encoder;
import java.io.IOException;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.graphics.image.PDImageXObject;

/** Draws on one page, in points from its lower left corner. */
final class Sheet {
  private final PDPageContentStream page;
  private final PDFont font;

  Sheet(PDPageContentStream page, PDFont font) {
    this.page = page;
    this.font = font;
  }

  void ink(int rgb) throws IOException {
    page.setNonStrokingColor(
        ((rgb >> 16) & 255) / 255f, ((rgb >> 8) & 255) / 255f, (rgb & 255) / 255f);
  }

  void bar(float x, float y, float width, float height) throws IOException {
    page.addRect(x, y, width, height);
    page.fill();
  }

  /** One line, set smaller if it would not fit. */
  void line(String text, float x, float y, float size, float width) throws IOException {
    page.beginText();
    page.setFont(font, Math.min(size, width / widthOf(text)));
    page.newLineAtOffset(x, y);
    page.showText(text);
    page.endText();
  }

  /** Breaks at a space where there is one, and otherwise anywhere. */
  void paragraph(String text, float x, float y, float size, float width) throws IOException {
    String rest = text;
    for (float at = y; !rest.isEmpty(); at -= size * 1.45f) {
      int end = rest.length();
      while (widthOf(rest.substring(0, end)) * size > width) {
        int space = rest.lastIndexOf(' ', end - 1);
        end = space > 0 ? space : rest.offsetByCodePoints(end, -1);
      }
      line(rest.substring(0, end), x, at, size, width);
      rest = rest.substring(end).strip();
    }
  }

  /** Fits the image into a square. */
  void image(PDImageXObject image, float x, float y, float side) throws IOException {
    float scale = side / Math.max(image.getWidth(), image.getHeight());
    float height = image.getHeight() * scale;
    page.drawImage(image, x, y + (side - height) / 2, image.getWidth() * scale, height);
  }

  void qrCode(String text, float x, float y, float side) throws IOException {
    ByteMatrix modules;
    try {
      modules = Encoder.encode(text, ErrorCorrectionLevel.M).getMatrix();
    } catch (WriterException e) {
      throw new IOException("the link does not fit a QR code", e);
    }
    float unit = side / modules.getWidth();
    for (int row = 0; row < modules.getHeight(); row++) {
      for (int column = 0; column < modules.getWidth(); column++) {
        if (modules.get(column, row) == 1) {
          page.addRect(x + column * unit, y + side - (row + 1) * unit, unit, unit);
        }
      }
    }
    page.fill();
  }

  private float widthOf(String text) throws IOException {
    return font.getStringWidth(text) / 1000;
  }
}

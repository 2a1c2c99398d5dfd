package dev.holdfast.upload;

import dev.holdfast.config.Section;

/** The {@code uploads} section. */
public record UploadSettings() {
  public static UploadSettings read(Section section) {
    return new UploadSettings();
  }
}

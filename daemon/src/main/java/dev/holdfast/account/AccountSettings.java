package dev.holdfast.account;

import dev.holdfast.config.Section;

/** The {@code accounts} section. */
public record AccountSettings() {
  public static AccountSettings read(Section section) {
    return new AccountSettings();
  }
}

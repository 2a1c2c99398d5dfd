package dev.holdfast.platform.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the name that a mistyped one was meant to be. */
final class Spelling {
  private Spelling() {}

  static String advice(String typed, Collection<String> known, String otherwise) {
    return closest(typed, known, 3).map(name -> "did you mean " + name + "?").orElse(otherwise);
  }

  static Optional<String> closest(String name, Collection<String> others, int mostEdits) {
    return others.stream()
        .filter(other -> edits(name, other) <= Math.min(mostEdits, name.length() / 2))
        .min(Comparator.comparingInt(other -> edits(name, other)));
  }

  private static int edits(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < to.length(); j++) {
        int replace = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replace, Math.min(row[j], diagonal) + 1);
      }
    }
    return row[to.length()];
  }
}

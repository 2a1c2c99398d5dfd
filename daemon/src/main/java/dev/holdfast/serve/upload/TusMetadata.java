package dev.holdfast.serve.upload;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.platform.http.Query;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;

/** What {@code Upload-Metadata} says to do with the bytes. */
record TusMetadata(String fileName, boolean car, AddOptions options) {
  private static final int LONGEST = 4096;

  static TusMetadata parse(String header) {
    if (header.length() > LONGEST || !header.matches("[ -~]*")) {
      throw invalid("keep it to " + LONGEST + " characters of ASCII");
    }
    var values = new HashMap<String, String>();
    for (String pair : header.split(",")) {
      String[] words = pair.strip().split(" +", 2);
      if (!pair.isBlank()
          && values.put(words[0], words.length == 1 ? "" : text(words[1])) != null) {
        throw invalid("give each key once");
      }
    }
    return new TusMetadata(fileName(values), isCar(values), AddOptions.ofMetadata(values));
  }

  private static String text(String base64) {
    try {
      return new String(Base64.getDecoder().decode(base64), UTF_8);
    } catch (IllegalArgumentException e) {
      throw invalid("write each value in base64");
    }
  }

  private static String fileName(Map<String, String> values) {
    String name = values.getOrDefault("filename", values.getOrDefault("name", "file"));
    if (name.contains("/") || name.matches("\\.{1,2}")) {
      throw invalid("give filename as a name, not a path");
    }
    return name.isEmpty() ? "file" : name;
  }

  private static boolean isCar(Map<String, String> values) {
    return values.getOrDefault("filetype", "").matches("(?i)application/vnd\\.ipld\\.car(;.*)?");
  }

  private static RuntimeException invalid(String fix) {
    return Query.invalid("Upload-Metadata", fix);
  }
}

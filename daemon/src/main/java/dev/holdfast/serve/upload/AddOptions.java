package dev.holdfast.serve.upload;

import dev.holdfast.platform.http.Query;
import dev.holdfast.platform.text.Printable;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * The options of Kubo's {@code add} that a stranger may set: those that shape the DAG. The rest of
 * them reach into the node's files, pins and network.
 */
record AddOptions(Map<String, String> passed) {
  private static final String FLAG = "true|false";
  private static final String NUMBER = "\\d{1,10}";
  private static final String TWO_OR_MORE = "[2-9]|[1-9]\\d{1,8}";
  private static final String POSITIVE = "[1-9]\\d{0,7}";

  private static final Map<String, String> ALLOWED =
      Map.ofEntries(
          Map.entry("cid-version", "[01]"),
          Map.entry("cid-base", "base(16|32|36|58btc|64url)|base(16|32|36)upper"),
          Map.entry("hash", "[a-z0-9-]{1,20}"),
          Map.entry("chunker", "buzhash|size-N|rabin(-N|-N-N-N)?".replace("N", POSITIVE)),
          Map.entry("raw-leaves", FLAG),
          Map.entry("trickle", FLAG),
          Map.entry("wrap-with-directory", FLAG),
          Map.entry("only-hash", FLAG),
          Map.entry("empty-dirs", FLAG),
          Map.entry("inline", FLAG),
          Map.entry("inline-limit", NUMBER),
          Map.entry("max-file-links", TWO_OR_MORE),
          Map.entry("max-directory-links", POSITIVE),
          Map.entry("max-hamt-fanout", TWO_OR_MORE),
          Map.entry("preserve-mode", FLAG),
          Map.entry("preserve-mtime", FLAG),
          Map.entry("mode", NUMBER),
          Map.entry("mtime", "-?\\d{1,12}"),
          Map.entry("mtime-nsecs", NUMBER));

  private static final Map<String, String> SHORT =
      Map.of("w", "wrap-with-directory", "t", "trickle", "s", "chunker", "n", "only-hash");

  /** Clients send these, which concern only themselves, or pinning, which payment decides. */
  private static final Set<String> IGNORED =
      Set.of(
          ("days encoding stream-channels progress quiet quieter silent recursive r hidden ignore"
                  + " ignore-rules-path stdin-name dereference-args dereference-symlinks pin"
                  + " pin-name timeout offline api-auth fast-provide-root fast-provide-dag"
                  + " fast-provide-wait")
              .split(" "));

  /** Refuses what it does not know, which might have changed the CID. */
  static AddOptions ofQuery(Map<String, String> query) {
    var passed = new HashMap<String, String>();
    query.forEach(
        (given, value) -> {
          String name = SHORT.getOrDefault(given, given);
          if (ALLOWED.containsKey(name)) {
            passed.put(name, checked(name, value));
          } else if (!IGNORED.contains(name) && !value.equalsIgnoreCase("false")) {
            throw Query.invalid(
                Printable.of(name, 40), "this service does not take that option of add");
          }
        });
    return new AddOptions(Map.copyOf(passed));
  }

  /** Clients put all sorts of things into the metadata of a resumable upload. */
  static AddOptions ofMetadata(Map<String, String> metadata) {
    var known = new HashMap<>(metadata);
    known.keySet().retainAll(ALLOWED.keySet());
    known.remove("only-hash");
    return ofQuery(known);
  }

  private static String checked(String name, String given) {
    String form = ALLOWED.getOrDefault(name, "");
    String value = given.strip().toLowerCase(Locale.ROOT);
    if (form.equals(FLAG)) {
      value = value.replaceAll("^(1|t|)$", "true").replaceAll("^(0|f)$", "false");
    }
    if (!value.matches(form)) {
      throw Query.invalid(name, "'" + Printable.of(given, 40) + "' is not a value that it takes");
    }
    return value;
  }

  boolean wraps() {
    return "true".equals(passed.get("wrap-with-directory"));
  }

  boolean onlyHash() {
    return "true".equals(passed.get("only-hash"));
  }

  /** The most chunks that so many bytes of one file are cut into. */
  long mostChunks(long bytes) {
    String[] chunker = passed.getOrDefault("chunker", "").split("-");
    if (chunker.length == 1) {
      return bytes >> 16;
    }
    // Given only an average, Rabin goes down to a third of it.
    int share = chunker[0].equals("rabin") && chunker.length == 2 ? 3 : 1;
    return bytes / Math.max(1, Long.parseLong(chunker[1]) / share);
  }
}

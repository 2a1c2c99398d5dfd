package dev.holdfast.serve.denylist;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.InvalidCidException;
import dev.holdfast.platform.cid.Multihash;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The rules of one file. A rule's rank is its line, negated if it allows; the last line that
 * matches wins. Paths are decoded, with no slash at either end.
 */
final class DenyRules {
  private static final Pattern LEGACY = Pattern.compile("\\p{XDigit}{64}");

  private record PathRule(String path, boolean prefix, int rank) {
    boolean matches(String asked) {
      return prefix ? asked.startsWith(path) : asked.equals(path);
    }
  }

  private final String name;
  private final Map<Multihash, List<PathRule>> plain = new HashMap<>();
  private final Map<Multihash.Function, DigestTable> hashed = new HashMap<>();
  private final DigestTable legacy = new DigestTable();
  private int size;

  DenyRules(String name) {
    this.name = name;
  }

  String name() {
    return name;
  }

  int size() {
    return size;
  }

  /** Throws {@link IllegalArgumentException} if the item is not a rule. */
  void add(String item, int line) {
    boolean allows = item.startsWith("!");
    String rule = allows ? item.substring(1) : item;
    int rank = allows ? -line : line;
    if (rule.startsWith("//")) {
      addHashed(rule.substring(2), rank);
    } else if (rule.startsWith("/ipfs/")) {
      addPlain(rule.substring("/ipfs/".length()), rank);
    } else if (rule.startsWith("/ipns/")) {
      return; // No name is ever resolved here.
    } else {
      throw new IllegalArgumentException("a rule starts with /ipfs/, /ipns/ or //");
    }
    size++;
  }

  private void addPlain(String rule, int rank) {
    boolean prefix = rule.endsWith("*");
    String[] parts = (prefix ? rule.substring(0, rule.length() - 1) : rule).split("/", 2);
    String path =
        parts.length == 1
            ? ""
            : Stream.of(URLDecoder.decode(parts[1].replace("+", "%2B"), UTF_8).split("/"))
                .filter(segment -> !segment.isEmpty())
                .collect(Collectors.joining("/"));
    plain
        .computeIfAbsent(multihash(parts[0]), _ -> new ArrayList<>(1))
        .add(new PathRule(path, prefix, rank));
  }

  private static Multihash multihash(String text) {
    try {
      return Multihash.of(Cid.parseBare(text));
    } catch (InvalidCidException notACid) {
      return Multihash.parse(text);
    }
  }

  /** Text that reads both as hexadecimal and as a multihash counts as both. */
  private void addHashed(String text, int rank) {
    boolean isLegacy = LEGACY.matcher(text).matches();
    if (isLegacy) {
      legacy.put(HexFormat.of().parseHex(text), rank);
    }
    if (isLegacy && text.contains("0")) {
      return; // Base58 has no zero, which spares nearly every line the attempt below.
    }
    try {
      Multihash hash = Multihash.parse(text);
      hashed.computeIfAbsent(hash.function(), _ -> new DigestTable()).put(hash.digest(), rank);
    } catch (InvalidCidException e) {
      if (!isLegacy) {
        throw new IllegalArgumentException("after // comes a base58 multihash or 64 hex digits", e);
      }
    }
  }

  /** Positive if the file refuses it, negative if it allows it, and zero if it does not say. */
  int verdict(Cid root, String path) {
    var multihash = Multihash.of(root);
    int rank = 0;
    for (PathRule rule : plain.getOrDefault(multihash, List.of())) {
      rank = rule.matches(path) ? rule.rank() : rank;
    }
    for (var table : hashed.entrySet()) {
      byte[] text = (multihash + (path.isEmpty() ? "" : "/" + path)).getBytes(UTF_8);
      rank = later(rank, table.getValue().get(table.getKey().apply(text)));
    }
    if (!legacy.isEmpty()) {
      byte[] text = (root + "/" + path).getBytes(UTF_8);
      rank = later(rank, legacy.get(Multihash.Function.SHA_256.apply(text)));
    }
    return rank;
  }

  /** The paths under this root that rules name in the clear. */
  Stream<String> pathsUnder(Cid root) {
    return plain.getOrDefault(Multihash.of(root), List.of()).stream().map(PathRule::path);
  }

  private static int later(int one, int other) {
    return Math.abs(one) > Math.abs(other) ? one : other;
  }
}

package dev.holdfast.serve.gateway;

import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Part of a body. It has no length if the body has none of the bytes that were asked for. */
record ByteRange(long start, long length) {
  private static final String UNIT = "bytes=";
  private static final Pattern SPEC = Pattern.compile("(\\d+)-(\\d+)?|-(\\d+)");

  /** The first range of the header that has any bytes, or nothing if it is to be ignored. */
  static Optional<ByteRange> parse(String header, long size) {
    if (!header.regionMatches(true, 0, UNIT, 0, UNIT.length())) {
      return Optional.empty();
    }
    ByteRange found = null;
    for (String item : header.substring(UNIT.length()).split(",", -1)) {
      if (item.isBlank()) {
        continue;
      }
      Matcher spec = SPEC.matcher(item.strip());
      if (!spec.matches() || runsBackwards(spec)) {
        return Optional.empty();
      }
      long start =
          spec.group(1) == null ? size - atMost(size, spec.group(3)) : atMost(size, spec.group(1));
      long last = spec.group(2) == null ? size : atMost(size, spec.group(2));
      if (found == null || found.length() == 0) {
        found = new ByteRange(start, Math.min(last + 1, size) - start);
      }
    }
    return Optional.ofNullable(found);
  }

  private static boolean runsBackwards(Matcher spec) {
    return spec.group(2) != null
        && new BigInteger(spec.group(2)).compareTo(new BigInteger(spec.group(1))) < 0;
  }

  private static long atMost(long size, String digits) {
    return new BigInteger(digits).min(BigInteger.valueOf(size)).longValue();
  }

  /** As both {@code Range} and {@code Content-Range} spell it. */
  String span() {
    return length == 0 ? "*" : start + "-" + (start + length - 1);
  }
}

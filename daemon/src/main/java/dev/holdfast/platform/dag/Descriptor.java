package dev.holdfast.platform.dag;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.InvalidCidException;
import dev.holdfast.platform.text.Printable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;

/** The JSON root of a payment with {@code parse}: its {@code ipfs://} strings name more roots. */
public final class Descriptor {
  public static final int LARGEST = 1 << 20;
  public static final int MOST_ROOTS = 64;

  private static final Pattern REFERENCE = Pattern.compile("(?is)\\s*(ipfs://\\S+).*");

  /** The parser keeps no stack of ours, and the size limit bounds the depth. */
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(LARGEST)
                  .maxNumberLength(LARGEST)
                  .maxNameLength(LARGEST)
                  .build())
          .build();

  private Descriptor() {}

  /**
   * The distinct roots that the JSON refers to, in order.
   *
   * @throws IllegalArgumentException with a clause that says what is wrong
   */
  public static List<Cid> references(byte[] json) {
    if (json.length > LARGEST) {
      throw new IllegalArgumentException("the root is larger than 1 MiB");
    }
    var roots = new LinkedHashSet<Cid>();
    int values = 0;
    try (JsonParser parser = parser(json)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token == JsonToken.VALUE_STRING) {
          reference(parser.getString()).ifPresent(roots::add);
        }
        if (roots.size() > MOST_ROOTS) {
          throw new IllegalArgumentException(
              "the root refers to more than " + MOST_ROOTS + " CIDs");
        }
        values += parser.streamReadContext().inRoot() ? 1 : 0;
      }
    } catch (JacksonException e) {
      var at = e.getLocation();
      throw new IllegalArgumentException(
          "the root is not JSON"
              + (at == null
                  ? ""
                  : " (line %d, column %d)".formatted(at.getLineNr(), at.getColumnNr())),
          e);
    }
    if (values != 1) {
      throw new IllegalArgumentException(
          "the root is not JSON (it holds " + values + " values, not one)");
    }
    return List.copyOf(roots);
  }

  /** A broken reference fails the whole: skipping it would keep less than the payer believes. */
  private static Optional<Cid> reference(String text) {
    Matcher reference = REFERENCE.matcher(text);
    try {
      return reference.matches() ? Optional.of(Cid.parse(reference.group(1))) : Optional.empty();
    } catch (InvalidCidException e) {
      throw new IllegalArgumentException(
          "the root refers to %s, and %s".formatted(Printable.of(text, 100), e.getMessage()), e);
    }
  }

  /** Detects UTF-16 and skips a byte-order mark. */
  static JsonParser parser(byte[] json) {
    return JSON.createParser(ObjectReadContext.empty(), json);
  }
}

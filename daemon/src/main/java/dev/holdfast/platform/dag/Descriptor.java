package dev.holdfast.platform.dag;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.InvalidCidException;
import dev.holdfast.platform.text.Printable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** The JSON root of a payment with {@code parse}: its {@code ipfs://} strings name more roots. */
public final class Descriptor {
  public static final int LARGEST = 1 << 20;
  public static final int MOST_ROOTS = 64;

  private static final Pattern REFERENCE = Pattern.compile("(?is)\\s*(ipfs://\\S+).*");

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
    return DeepJson.read(json, Descriptor::read);
  }

  private static List<Cid> read(JsonParser parser) {
    var roots = new LinkedHashSet<Cid>();
    int values = 0;
    for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
      if (token == JsonToken.VALUE_STRING) {
        reference(parser.getString()).ifPresent(roots::add);
      }
      if (roots.size() > MOST_ROOTS) {
        throw new IllegalArgumentException("the root refers to more than " + MOST_ROOTS + " CIDs");
      }
      values += parser.streamReadContext().inRoot() ? 1 : 0;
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
}

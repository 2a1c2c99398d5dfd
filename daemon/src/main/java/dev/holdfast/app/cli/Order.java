package dev.holdfast.app.cli;

import dev.holdfast.ledger.quote.Quote;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.InvalidCidException;
import dev.holdfast.platform.text.Printable;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a payer wants, apart from the content. */
final class Order {
  @Option(
      names = "--days",
      required = true,
      paramLabel = "N",
      description = "How long to keep it; fractions work.")
  String days;

  @Option(
      names = "--size",
      paramLabel = "SIZE",
      description = "Its size, such as 250MiB, in place of the service's estimate.")
  @Nullable String size;

  @Option(
      names = "--parse",
      description = "The content is JSON: keep what its ipfs:// links name too.")
  boolean parse;

  Quote quote(ApiClient api, Optional<Cid> cid) {
    var query = new HashMap<>(Map.of("days", days, "parse", Boolean.toString(parse)));
    cid.ifPresent(root -> query.put("cid", root.toString()));
    if (size != null) {
      query.put("bytes", size);
    }
    return api.quote(query);
  }

  static Cid cid(String text) {
    try {
      return Cid.parse(text);
    } catch (InvalidCidException e) {
      throw new IllegalArgumentException(
          "'%s' is not a usable CID: %s".formatted(Printable.of(text, 80), e.getMessage()), e);
    }
  }
}

package dev.holdfast.serve.pinning;

import dev.holdfast.ledger.balance.Pin;
import dev.holdfast.ledger.balance.PinRequest.Status;
import dev.holdfast.ledger.balance.PinSearch;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.JsonBody;
import dev.holdfast.platform.http.Query;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a client's pin object and list filters, within the specification's limits. */
final class PinInput {
  private static final int LARGEST_BODY = 128 << 10;
  private static final int MOST_META = 1_000;
  private static final int MOST_CIDS = 10;
  private static final int ORIGINS_KEPT = 20;

  /** More than the specification allows, because Kubo sends every address that it has. */
  private static final int MOST_ORIGINS = 200;

  private PinInput() {}

  static Pin pin(Context request, OriginFilter filter) throws IOException {
    var body = JsonBody.of(request, LARGEST_BODY);
    Cid cid = body.required("cid", Cid::parse);
    String given = body.required("cid", String::strip);
    Map<String, String> meta = body.pairs("meta");
    if (meta.size() > MOST_META) {
      throw Query.invalid("meta", "use at most " + MOST_META + " keys");
    }
    return new Pin(
        cid,
        // Clients parse what they get back as a CID, which a link is not.
        given.matches("\\p{Alnum}+") ? given : cid.toString(),
        body.optional("name", PinInput::name).orElse(null),
        body.texts("origins", origins -> origins(origins, filter)).orElse(List.of()),
        meta);
  }

  static PinSearch.Filter filter(Context request) {
    var query = new Query(request);
    Set<Cid> cids = values(request, "cid", Cid::parse);
    if (cids.size() > MOST_CIDS) {
      throw Query.invalid("cid", "name at most " + MOST_CIDS);
    }
    Set<Status> statuses = values(request, "status", Status::parse);
    String match = query.oneOf("match", "exact", "iexact", "partial", "ipartial").orElse("exact");
    return new PinSearch.Filter(
        statuses.isEmpty() ? Set.of(Status.PINNED) : statuses,
        cids,
        // Spaces around a name are part of it.
        Optional.ofNullable(request.queryParam("name"))
            .filter(name -> !name.isEmpty())
            .map(name -> Query.parsed("name", name, PinInput::name))
            .map(
                name -> new PinSearch.Name(name, match.endsWith("partial"), match.startsWith("i"))),
        query.time("before"),
        query.time("after"),
        query.optional("meta", JsonBody::parsePairs).orElse(Map.of()));
  }

  /** Clients either repeat a parameter or join its values with commas. */
  private static <T> Set<T> values(Context request, String name, Function<String, T> parser) {
    return request.queryParams(name).stream()
        .flatMap(joined -> Stream.of(joined.split(",")))
        .filter(value -> !value.isBlank())
        .map(value -> Query.parsed(name, value.strip(), parser))
        .collect(Collectors.toSet());
  }

  private static String name(String text) {
    if (text.codePointCount(0, text.length()) > Pin.LONGEST_NAME || text.indexOf('\0') >= 0) {
      throw new IllegalArgumentException(
          "use at most " + Pin.LONGEST_NAME + " characters, and no NUL");
    }
    return text;
  }

  private static List<String> origins(List<String> origins, OriginFilter filter) {
    if (origins.size() > MOST_ORIGINS || !origins.stream().allMatch(it -> it.startsWith("/"))) {
      throw new IllegalArgumentException(
          "list at most %d multiaddresses, such as /dns4/HOST/tcp/4001/p2p/PEER"
              .formatted(MOST_ORIGINS));
    }
    return origins.stream().distinct().filter(filter::admits).limit(ORIGINS_KEPT).toList();
  }
}

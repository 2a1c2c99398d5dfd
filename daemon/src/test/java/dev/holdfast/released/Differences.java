package dev.holdfast.released;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A later release may add fields to an answer, but may not drop or change one. */
final class Differences {
  /** Fields that must be there, but whose value depends on when, or on which nodes, one asks. */
  private static final Pattern PASSING =
      Pattern.compile(
          String.join(
              "|",
              ".* /.*(upToDate|runsOutAt|delegates|last24h|last7d|last30d)",
              ".*/history /count",
              "receipt /\\w+CheckedAt",
              "/v1/status /(ready|providers/\\d/(latencyMs|calls|errors))",
              "/v1/status /chains/\\d/(head|cursor|finalized|readThrough|polledAt|error)",
              // Prices are read from the chains and anchors confirmed there, and they are gone.
              "/v1/certificates/\\w{64} /(verified|status|layers/[01]/(result|detail))",
              "/v1/config /(chains|unavailable)",
              "/v1/quote\\S* /amounts"));

  private Differences() {}

  /** Asks each question again, and says where the answer is no longer the one that was kept. */
  static List<String> of(Map<String, JsonNode> answers, Function<String, JsonNode> ask) {
    return answers.entrySet().stream()
        .flatMap(it -> between(it.getKey() + " ", it.getValue(), ask.apply(it.getKey())))
        .toList();
  }

  private static Stream<String> between(String at, JsonNode then, JsonNode now) {
    if (now.isMissingNode()) {
      return Stream.of(at + " is gone");
    }
    if (passes(at, then)) {
      return Stream.empty();
    }
    if (then.isObject() && now.isObject()) {
      return then.propertyStream()
          .flatMap(it -> between(at + "/" + it.getKey(), it.getValue(), now.path(it.getKey())));
    }
    if (then.isArray() && now.isArray()) {
      List<JsonNode> old = entries(then);
      List<JsonNode> all = entries(now);
      // Histories and logs are newest first, and the restore and the repairs come on top.
      int added = at.matches(".*/history /results|admin log.* ") ? all.size() - old.size() : 0;
      if (added >= 0 && old.size() + added == all.size()) {
        return IntStream.range(0, old.size())
            .boxed()
            .flatMap(i -> between(at + "/" + i, old.get(i), all.get(i + added)));
      }
    }
    return then.equals(now) ? Stream.empty() : Stream.of(at + " was " + then + " and is " + now);
  }

  /** A history shows only the latest audit, so that entry moves. */
  private static List<JsonNode> entries(JsonNode list) {
    return list.valueStream()
        .filter(it -> !it.path("kind").asString("").equals("audited"))
        .toList();
  }

  private static boolean passes(String at, JsonNode then) {
    return PASSING.matcher(at).matches()
        || (then.isString() && then.asString().contains("127.0.0.1"))
        // It is found some time after pinning.
        || (then.isNull() && at.endsWith("/mediaType"));
  }
}

package dev.holdfast.platform.dag;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;

/**
 * Reads a stranger's JSON, however it nests. The parser holds some 56 bytes for each open level,
 * which is 56 MiB for the deepest block, so the process reads one deep document at a time.
 */
final class DeepJson {
  private static final int SHALLOW = 1_000;
  private static final Lock DEEP = new ReentrantLock(true);

  private DeepJson() {}

  /**
   * Detects UTF-16 and skips a byte-order mark. {@code reader} may be run twice.
   *
   * @throws IllegalArgumentException if it is not JSON
   */
  static <T> T read(byte[] json, Function<JsonParser, T> reader) {
    try {
      return read(json, SHALLOW, reader);
    } catch (StreamConstraintsException tooDeep) {
      DEEP.lock();
      try {
        // Each level takes two bytes, so a deeper one is never closed.
        return read(json, json.length / 2, reader);
      } catch (StreamConstraintsException unclosed) {
        throw notJson(unclosed);
      } finally {
        DEEP.unlock();
      }
    }
  }

  private static <T> T read(byte[] json, int depth, Function<JsonParser, T> reader) {
    var limits =
        StreamReadConstraints.builder()
            .maxNestingDepth(depth)
            .maxNumberLength(Descriptor.LARGEST)
            .maxNameLength(Descriptor.LARGEST)
            .build();
    // A factory that is used again keeps the names that it has read, of whatever length.
    JsonFactory factory = JsonFactory.builder().streamReadConstraints(limits).build();
    try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), json)) {
      return reader.apply(parser);
    } catch (StreamConstraintsException pastLimit) {
      throw pastLimit;
    } catch (JacksonException malformed) {
      throw notJson(malformed);
    }
  }

  /** Has no cause, since that refers to the parser and would keep its levels in memory. */
  private static IllegalArgumentException notJson(JacksonException failure) {
    var at = failure.getLocation();
    return new IllegalArgumentException(
        "the root is not JSON"
            + (at == null
                ? ""
                : " (line %d, column %d)".formatted(at.getLineNr(), at.getColumnNr())));
  }
}

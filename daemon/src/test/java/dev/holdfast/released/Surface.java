package dev.holdfast.released;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * The kinds of thing that others' programs rely on. A release's {@code surface.txt} has one line
 * for each such thing, which starts with its kind.
 */
enum Surface {
  API,
  CLIENT,
  COMMAND,
  CONFIG,
  CONTRACT,
  EVENT,
  METRIC,
  MIGRATION,
  ROUTE,
  STACK,
  VARIABLE;

  static final String FILE = "surface.txt";

  List<String> lines(Collection<String> things) {
    return things.stream().map(thing -> prefix() + thing).toList();
  }

  /** Fails with all that a release had of this kind and that is not among these. */
  void assertKeptIn(Collection<String> today) throws IOException {
    var released = new TreeSet<String>();
    for (Path list : Fixture.inEachRelease(FILE)) {
      Files.readAllLines(list).stream()
          .filter(it -> it.startsWith(prefix()))
          .forEach(released::add);
    }
    assertThat(released).as("what was released of the kind %s", this).isNotEmpty();
    lines(today).forEach(released::remove);
    assertThat(released)
        .withFailMessage("Released, and now gone or changed:%n%s", String.join("\n", released))
        .isEmpty();
  }

  /** The path of every value in a JSON tree, such as {@code .ipfs.peers[].rpc}. */
  static Stream<String> fields(String at, JsonNode json) {
    if (json.isObject()) {
      return json.propertyStream().flatMap(it -> fields(at + "." + it.getKey(), it.getValue()));
    }
    return json.isArray() && !json.isEmpty()
        ? json.valueStream().flatMap(it -> fields(at + "[]", it))
        : Stream.of(at);
  }

  private String prefix() {
    return name().toLowerCase(Locale.ROOT) + " ";
  }
}

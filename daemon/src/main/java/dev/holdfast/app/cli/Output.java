package dev.holdfast.app.cli;

import dev.holdfast.platform.http.Json;
import dev.holdfast.platform.text.Printable;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Results go to standard output, for people or as JSON. Progress goes to standard error. */
final class Output {
  @Option(names = "--json", description = "Print the result as JSON.")
  boolean json;

  private String told = "";

  void result(Object data, Supplier<String> forPeople) {
    System.out.println(
        json
            ? Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(data)
            : forPeople.get().stripTrailing());
  }

  void progress(String line) {
    System.err.println(Printable.of(line, 1000));
  }

  /** Progress that a poll would otherwise repeat. */
  void news(String line) {
    if (!line.equals(told)) {
      progress(line);
      told = line;
    }
  }

  /** Joins what each item gives, which must end its own line. */
  static <T> String each(List<T> items, Function<T, String> lines) {
    return items.stream().map(lines).collect(Collectors.joining());
  }

  /** A labelled line. The value may come from a server that we have no reason to trust. */
  static String line(String label, @Nullable Object value) {
    return value == null ? "" : "%-12s%s%n".formatted(label, Printable.of(value.toString(), 1000));
  }
}

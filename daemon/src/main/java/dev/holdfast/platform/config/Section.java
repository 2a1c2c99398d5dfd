package dev.holdfast.platform.config;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.Printable;
import dev.holdfast.platform.text.TextFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * One mapping of the configuration. A parser passed to it throws {@link IllegalArgumentException}
 * with the fix, and the section adds the key and the line. Errors never repeat a value, because any
 * value may be a secret that was put under the wrong key.
 */
public final class Section {
  private record Entry(int line, Node value) {}

  private final ConfigFile file;
  private final String path;
  private final int line;
  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final Set<String> known = new TreeSet<>();

  Section(ConfigFile file, String path, @Nullable Node node, int line) {
    this.file = file;
    this.path = path;
    this.line = line;
    if (node instanceof MappingNode mapping) {
      mapping.getValue().forEach(this::add);
    } else if (node != null && !isEmpty(node)) {
      throw error(
          line, path.isEmpty() ? "the file" : path, "write indented 'key: value' lines here");
    }
  }

  private void add(NodeTuple pair) {
    int at = lineOf(pair.getKeyNode());
    String key = text(pair.getKeyNode(), path).toLowerCase(Locale.ROOT);
    Entry earlier = entries.put(key, new Entry(at, pair.getValueNode()));
    if (earlier != null) {
      throw error(at, full(key), "already set on line " + earlier.line() + "; remove one of them");
    }
  }

  /** The dotted key of this section. */
  public String key() {
    return path;
  }

  public <T> Optional<T> optional(String key, Function<String, T> parser) {
    Optional<Node> node = node(key);
    return file.override(full(key))
        .or(() -> node.map(value -> text(value, full(key))))
        .map(text -> parse(key, text, parser));
  }

  public <T> T required(String key, Function<String, T> parser) {
    return optional(key, parser).orElseThrow(() -> missing(key));
  }

  /** A duration of at least a second, which is what most are. */
  public Duration duration(String key, Duration usual) {
    return optional(key, Values.durationOfAtLeast(Duration.ofSeconds(1))).orElse(usual);
  }

  public Optional<Path> path(String key) {
    return optional(key, file::resolve);
  }

  /** The value of {@code key}, or the content of the file that {@code key_file} names. */
  public <T> Optional<T> secret(String key, Function<String, T> parser) {
    String fileKey = key + "_file";
    boolean direct = file.override(full(key)).isPresent();
    boolean viaFile = file.override(full(fileKey)).isPresent();
    boolean written = node(key).isPresent();
    boolean writtenFile = node(fileKey).isPresent();
    if ((direct && viaFile) || (written && writtenFile)) {
      throw invalid(fileKey, "set either " + key + " or " + fileKey + ", not both");
    }
    return direct || (written && !viaFile)
        ? optional(key, parser)
        : optional(fileKey, name -> parser.apply(content(file.resolve(name))));
  }

  private static String content(Path secret) {
    String text = TextFile.read(secret).strip();
    if (text.isEmpty()) {
      throw new IllegalArgumentException(secret + " is empty; put the value in it");
    }
    return text;
  }

  /**
   * A list of values, any of which may be a secret: a YAML list, or text with commas or line breaks
   * between the values, from {@code key} or from the file that {@code key_file} names.
   */
  public <T> List<T> list(String key, Function<String, T> parser) {
    Function<String, List<T>> all =
        text ->
            Stream.of(text.split("[,\n]"))
                .map(String::strip)
                .filter(item -> !item.isEmpty() && !item.startsWith("#"))
                .map(parser)
                .toList();
    if (node(key).orElse(null) instanceof SequenceNode items
        && node(key + "_file").isEmpty()
        && file.override(full(key)).or(() -> file.override(full(key + "_file"))).isEmpty()) {
      return items.getValue().stream()
          .map(item -> parse(key, text(item, full(key)), parser))
          .toList();
    }
    return secret(key, all).orElse(List.of());
  }

  /** A nested mapping; one that is left out reads as empty. */
  public Section section(String key) {
    return file.section(full(key), node(key).orElse(null), lineOf(key));
  }

  public Optional<Section> optionalSection(String key) {
    return node(key).isPresent() || file.overridesWithin(full(key))
        ? Optional.of(section(key))
        : Optional.empty();
  }

  /** A list of mappings, keyed {@code key.0}, {@code key.1} and so on. */
  public List<Section> sections(String key) {
    List<Node> items =
        node(key)
            .map(node -> node instanceof SequenceNode list ? list.getValue() : List.of(node))
            .orElse(List.of());
    return IntStream.range(0, items.size())
        .mapToObj(i -> file.section(full(key) + "." + i, items.get(i), lineOf(items.get(i))))
        .toList();
  }

  /** A mapping of names that the operator chose to mappings, in the file's order. */
  public Map<String, Section> named(String key) {
    Section parent = section(key);
    var named = new LinkedHashMap<String, Section>();
    for (String name : parent.entries.keySet()) {
      if (!name.matches("[a-z0-9][a-z0-9_-]{0,31}")) {
        throw parent.invalid(name, "use a name of up to 32 letters, digits, '-' and '_'");
      }
      named.put(name, parent.section(name));
    }
    return named;
  }

  /** The error for a key that must be set, pointing at its misspelling if there is one. */
  public ConfigException missing(String key) {
    List<String> unread = entries.keySet().stream().filter(name -> !known.contains(name)).toList();
    return Spelling.closest(key, unread, 2)
        .map(typed -> invalid(typed, "unknown key; did you mean " + key + "?"))
        .orElseGet(
            () -> invalid(key, "missing; add it" + (path.isEmpty() ? "" : " under " + path)));
  }

  public ConfigException invalid(String key, String fix) {
    return file.override(full(key)).isPresent()
        ? new ConfigException(
            "environment variable %s: %s: %s"
                .formatted(ConfigFile.variable(full(key)), full(key), fix))
        : error(lineOf(key), full(key), fix);
  }

  void refuseUnknownKeys() {
    for (String key : entries.keySet()) {
      if (!known.contains(key)) {
        String others = "remove it, or use one of " + String.join(", ", known);
        throw error(lineOf(key), full(key), "unknown key; " + Spelling.advice(key, known, others));
      }
    }
  }

  private <T> T parse(String key, String text, Function<String, T> parser) {
    try {
      return parser.apply(text.strip());
    } catch (IllegalArgumentException e) {
      throw invalid(key, Outage.describe(e));
    }
  }

  private Optional<Node> node(String key) {
    known.add(key);
    return Optional.ofNullable(entries.get(key)).map(Entry::value).filter(node -> !isEmpty(node));
  }

  private String text(Node node, String key) {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue();
    }
    throw error(lineOf(node), key, "write a single value here, not a list or nested keys");
  }

  private static boolean isEmpty(Node node) {
    return node instanceof ScalarNode scalar
        && scalar.isPlain()
        && scalar.getValue().matches("|~|null");
  }

  private int lineOf(String key) {
    Entry entry = entries.get(key);
    return entry == null ? line : entry.line();
  }

  private static int lineOf(Node node) {
    return node.getStartMark().map(mark -> mark.getLine() + 1).orElse(1);
  }

  private String full(String key) {
    return path.isEmpty() ? key : path + "." + key;
  }

  private ConfigException error(int at, String key, String fix) {
    return new ConfigException(file.at(at) + ": " + Printable.of(key, 80) + ": " + fix);
  }
}

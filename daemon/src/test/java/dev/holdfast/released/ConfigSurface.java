package dev.holdfast.released;

import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Json;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.AbstractMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The keys that a build reads, and the variables that override them. It puts an unknown key into
 * each section in turn, and the refusal lists the keys that are known there.
 */
final class ConfigSurface {
  private static final String UNKNOWN = "zzzzzzzzzzzz";
  private static final Pattern KNOWN = Pattern.compile(UNKNOWN + ": unknown key.* use one of (.*)");
  private static final Path SAMPLE =
      Directories.checkout().resolve("daemon/src/test/resources/released/every-section.yaml");

  private final Method load;
  private final Path file;
  private final JsonNode config;
  private final Set<String> lines = new TreeSet<>();

  /** An empty environment that notes what it is asked for. */
  private final Map<String, String> environment =
      new AbstractMap<>() {
        @Override
        public @Nullable String get(Object name) {
          lines.add("$" + name);
          return null;
        }

        @Override
        public Set<Entry<String, String>> entrySet() {
          return Set.of();
        }
      };

  private ConfigSurface(Build build, Path scratch)
      throws IOException, ReflectiveOperationException {
    load = build.load("daemon/Settings").getMethod("load", Path.class, Map.class, Clock.class);
    file = scratch.resolve("probe.yaml");
    config = Fixture.yaml(Files.readString(SAMPLE));
  }

  static Set<String> of(Build build, Path scratch)
      throws IOException, ReflectiveOperationException {
    var surface = new ConfigSurface(build, scratch);
    String refusal = surface.refusal();
    if (!refusal.isEmpty()) {
      throw new IllegalStateException(SAMPLE.getFileName() + " is refused: " + refusal);
    }
    surface.probe("", surface.config);
    surface.lines.removeIf(line -> !line.matches("\\$HOLDFAST_.*|[a-z].*"));
    return surface.lines;
  }

  private void probe(String at, JsonNode node) throws IllegalAccessException {
    if (node instanceof ObjectNode section) {
      section.put(UNKNOWN, 1);
      var known = KNOWN.matcher(refusal());
      section.remove(UNKNOWN);
      // Where the operator chooses the names, no key is unknown.
      if (known.find()) {
        Pattern.compile(", ").splitAsStream(known.group(1)).forEach(key -> lines.add(at + key));
      }
      for (String key : List.copyOf(section.propertyNames())) {
        probe(at + key + ".", section.get(key));
      }
    } else if (node.isArray()) {
      probe(at + "0.", node.path(0));
    }
  }

  private String refusal() throws IllegalAccessException {
    Json.write(file, config);
    try {
      load.invoke(null, file, environment, Clock.systemUTC());
      return "";
    } catch (InvocationTargetException e) {
      return String.valueOf(e.getCause());
    }
  }
}

package dev.holdfast.platform.config;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Node;

/** One configuration file together with the environment that may override it. */
public final class ConfigFile {
  private static final String PREFIX = "HOLDFAST_";

  private final Path path;
  private final Map<String, String> environment;
  private final Set<String> consulted = new HashSet<>();
  private final List<Section> sections = new ArrayList<>();

  private ConfigFile(Path path, Map<String, String> environment) {
    this.path = path;
    this.environment = environment;
  }

  /** Lets {@code reader} take its settings, then refuses every key that it did not ask for. */
  public static <T> T read(
      Path path, Map<String, String> environment, Function<Section, T> reader) {
    var file = new ConfigFile(path, environment);
    T settings = reader.apply(file.section("", file.parse(), 1));
    file.sections.forEach(Section::refuseUnknownKeys);
    file.refuseUnknownVariables();
    return settings;
  }

  private @Nullable Node parse() {
    try {
      // Pasted examples bring no-break spaces, which YAML does not take for indentation.
      String text = TextFile.read(path).replace('\u00a0', ' ');
      return new Compose(LoadSettings.builder().build()).composeString(text).orElse(null);
    } catch (MarkedYamlEngineException e) {
      // The exception's own message quotes the line, which may hold a secret.
      int line = e.getProblemMark().map(mark -> mark.getLine() + 1).orElse(1);
      throw new ConfigException(
          "%s: not valid YAML (%s); indent with spaces, and quote values that hold ': ' or '#'"
              .formatted(at(line), e.getProblem()));
    } catch (YamlEngineException e) {
      throw new ConfigException(path + ": not valid YAML (" + Outage.describe(e) + ")");
    } catch (StackOverflowError e) {
      throw new ConfigException(path + ": nested too deeply to be a configuration file");
    } catch (IllegalArgumentException e) {
      throw new ConfigException(Outage.describe(e));
    }
  }

  Section section(String key, @Nullable Node node, int line) {
    var section = new Section(this, key, node, line);
    sections.add(section);
    return section;
  }

  String at(int line) {
    return path + ", line " + line;
  }

  /**
   * Relative paths start at the file's own directory, unless systemd has handed us a credential of
   * that name. It calls a file of a loaded folder {@code folder_file}.
   */
  Path resolve(String other) {
    Path plain = path.toAbsolutePath().resolveSibling(other).normalize();
    String credentials = environment.getOrDefault("CREDENTIALS_DIRECTORY", "");
    if (credentials.isEmpty()) {
      return plain;
    }
    Path within = path.toAbsolutePath().resolveSibling("").normalize().relativize(plain);
    Path credential = Path.of(credentials, within.toString().replace('/', '_'));
    return Files.isRegularFile(credential) ? credential : plain;
  }

  static String variable(String key) {
    return PREFIX + key.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_");
  }

  Optional<String> override(String key) {
    consulted.add(variable(key));
    return Optional.ofNullable(environment.get(variable(key))).filter(text -> !text.isBlank());
  }

  boolean overridesWithin(String key) {
    return environment.keySet().stream().anyMatch(name -> name.startsWith(variable(key) + "_"));
  }

  /** Other HOLDFAST_ variables belong to other commands, so only those inside a section count. */
  private void refuseUnknownVariables() {
    for (String name : environment.keySet()) {
      if (!consulted.contains(name)
          && sections.stream()
              .anyMatch(section -> name.startsWith(variable(section.key()) + "_"))) {
        throw new ConfigException(
            "environment variable %s matches no setting; %s"
                .formatted(name, Spelling.advice(name, consulted, "unset it")));
      }
    }
  }
}

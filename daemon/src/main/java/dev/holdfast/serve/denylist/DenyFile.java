package dev.holdfast.serve.denylist;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.Printable;
import dev.holdfast.platform.text.TextFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Reads a {@code .deny} file as a stream: an optional YAML header, then a rule on each line. */
final class DenyFile {
  private static final Logger LOG = LoggerFactory.getLogger(DenyFile.class);
  private static final int LONGEST_HEADER = 1 << 20;
  private static final int LONGEST_LINE = 2 << 20;
  private static final int WARNINGS = 10;
  private static final Pattern SPACE = Pattern.compile("[ \\t]");

  private final Path file;
  private final char[] buffer = new char[1 << 16];
  private int position;
  private int end;
  private char previous;

  private DenyFile(Path file) {
    this.file = file;
  }

  /**
   * Lines that are not rules are logged and passed over.
   *
   * @throws IllegalArgumentException naming the file, if it cannot be used at all
   */
  static DenyRules read(Path file) {
    try {
      return new DenyFile(file).rules(new DenyFile(file).headerLines());
    } catch (IOException | IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "the denylist %s cannot be read: %s".formatted(file, Outage.describe(e)), e);
    }
  }

  private int headerLines() throws IOException {
    try (Reader in = open()) {
      var header = new StringBuilder();
      int lines = 0;
      for (String line; header.length() <= LONGEST_HEADER && (line = line(in)) != null; ) {
        lines++;
        // A first marker opens the YAML document, as editors write it.
        if (line.strip().equals("---") && lines > 1) {
          check(header.toString());
          return lines;
        }
        header.append(line).append('\n');
      }
      return 0;
    }
  }

  private static void check(String header) {
    Object fields;
    try {
      fields = new Load(LoadSettings.builder().build()).loadFromString(header);
    } catch (YamlEngineException e) {
      throw new IllegalArgumentException("what stands before --- is not valid YAML", e);
    }
    if (fields != null && !(fields instanceof Map)) {
      throw new IllegalArgumentException("rules go after the --- line, and only a header before");
    }
    Object version = fields instanceof Map<?, ?> map ? map.get("version") : null;
    if (version != null && !version.toString().equals("1")) {
      throw new IllegalArgumentException("only version 1 of the format is understood");
    }
  }

  private DenyRules rules(int headerLines) throws IOException {
    var rules = new DenyRules(file.getFileName().toString());
    int bad = 0;
    try (Reader in = open()) {
      int number = 0;
      for (String line; (line = line(in)) != null; ) {
        number++;
        String item = SPACE.split(line.strip(), 2)[0];
        if (number <= headerLines || item.isEmpty() || item.startsWith("#") || item.equals("---")) {
          continue;
        }
        try {
          rules.add(item, number);
        } catch (IllegalArgumentException e) {
          if (bad++ < WARNINGS) {
            LOG.warn(
                "{}:{} is passed over: {}", file, number, Printable.of(Outage.describe(e), 200));
          }
        }
      }
    }
    LOG.info("{} has {} rules and {} lines that are not rules", file, rules.size(), bad);
    return rules;
  }

  private Reader open() throws IOException {
    var in = new BufferedInputStream(Files.newInputStream(file));
    in.mark(2);
    Charset charset = TextFile.charsetOf(in.readNBytes(2));
    in.reset();
    return new InputStreamReader(in, charset);
  }

  private @Nullable String line(Reader in) throws IOException {
    var line = new StringBuilder();
    while (position < end || fill(in)) {
      char next = buffer[position++];
      boolean afterReturn = previous == '\r';
      previous = next;
      if (next == '\r' || (next == '\n' && !afterReturn)) {
        return line.toString();
      }
      if (next != '\n' && next != '\ufeff' && line.append(next).length() > LONGEST_LINE) {
        throw new IllegalArgumentException("a line is longer than 2 MiB");
      }
    }
    return line.isEmpty() ? null : line.toString();
  }

  private boolean fill(Reader in) throws IOException {
    position = 0;
    end = in.read(buffer);
    return end > 0;
  }
}

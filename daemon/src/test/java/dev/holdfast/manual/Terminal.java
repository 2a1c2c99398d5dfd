package dev.holdfast.manual;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.manual.Page.Block;
import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Ports;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.dev.ShellEnvironment;
import dev.holdfast.testchain.dev.StackManifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A reader's second terminal: one shell, in a folder that looks like a checkout in which {@code
 * ./holdfast dev} is running. The stack given stands in for that command.
 *
 * <p>Each {@code sh} block of a page is run, unless {@code <!-- not run: WHY -->} comes before it.
 * A {@code text} block is all that the block before it prints, with {@code …} for any part of a
 * line or, alone on a line, for any lines. A block after "Save this as `PATH`" is written there.
 */
final class Terminal {
  private static final Pattern SAVE_AS = Pattern.compile("Save this as\\s+`(.+?)`");

  /** A failed command ends the shell, which first stops what the page left in the background. */
  private static final String PREAMBLE =
      """
      set -euo pipefail
      trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
      """;

  private final Path home = Directories.scratch("manual");
  private final Path folder = Directories.create(home.resolve("checkout"));
  private final Map<String, String> ports = new HashMap<>();

  Terminal(Stack stack) throws IOException {
    Files.createSymbolicLink(
        Directories.create(folder.resolve(".holdfast")).resolve("dev"), stack.directory());
    StackManifest.write(stack, stack.directory().resolve("stack.json"));
    // Other tests have left allowances on the funded wallet, and a reader's has none.
    String key = stack.evm().newPayer().wallet().privateKey();
    Files.writeString(
        ShellEnvironment.write(stack), "export HOLDFAST_PRIVATE_KEY=" + key + "\n", APPEND);
    writeLauncher();
  }

  Path folder() {
    return folder;
  }

  /** Copies files or folders of the real checkout. */
  Terminal with(String... paths) {
    Command.of("cp", "-r", "--parents", "-t", folder)
        .withAll(List.of(paths))
        .in(Directories.checkout())
        .run(home.resolve("copy.log"));
    return this;
  }

  /** Like {@link #with}, for a folder that is too large to copy. */
  Terminal linking(String path) throws IOException {
    Files.createSymbolicLink(folder.resolve(path), Directories.checkout().resolve(path));
    return this;
  }

  /** Puts free ports in place of these, which another test run on the machine may be using. */
  Terminal movingPorts(String... written) {
    for (String port : written) {
      ports.put(port, String.valueOf(Ports.assign(home, port)));
    }
    return this;
  }

  /** Returns all that the page's commands printed. */
  String follow(String page) throws IOException {
    var script = new StringBuilder(PREAMBLE);
    var outputs = new ArrayList<Path>();
    var promises = new HashMap<Path, String>();
    for (Block block : new Page(Directories.checkout().resolve(page)).blocks()) {
      String code = block.code();
      for (var port : ports.entrySet()) {
        code = code.replaceAll("\\b" + port.getKey() + "\\b", port.getValue());
      }
      Matcher saveAs = SAVE_AS.matcher(block.introduction());
      if (saveAs.find()) {
        Path file = folder.resolve(saveAs.group(1));
        Files.createDirectories(file.resolveSibling(""));
        Files.writeString(file, code);
      } else if (block.language().equals("text")) {
        promises.put(outputs.getLast(), code);
      } else if (!block.introduction().contains("<!-- not run: ")) {
        assertThat(block.language()).as("the language of%n%s", code).isEqualTo("sh");
        outputs.add(Files.createFile(home.resolve("step-" + (outputs.size() + 1) + ".log")));
        script.append("{\n%s} >%s 2>&1\n".formatted(code, quote(outputs.getLast())));
      }
    }
    assertThat(outputs).as("the steps of " + page).isNotEmpty();
    run(script.toString(), outputs);
    for (Path output : outputs) {
      if (promises.containsKey(output)) {
        assertPrinted(output, promises.get(output));
      }
    }
    return printed(outputs);
  }

  private void run(String script, List<Path> outputs) throws IOException {
    Path file = Files.writeString(home.resolve("steps.sh"), script);
    try {
      Command.of("timeout", "5m", "bash", file).in(folder).run(home.resolve("shell.log"));
    } catch (IllegalStateException failure) {
      throw new AssertionError("A step failed, after printing:\n" + printed(outputs), failure);
    }
  }

  private static String printed(List<Path> outputs) throws IOException {
    var printed = new StringBuilder();
    for (Path output : outputs) {
      printed.append(Files.readString(output));
    }
    return printed.toString();
  }

  private static void assertPrinted(Path output, String promise) throws IOException {
    String pattern =
        promise
            .lines()
            .map(line -> Pattern.quote(line.stripTrailing()).replace("…", "\\E.*\\Q") + "\n")
            .map(line -> line.equals("\\Q\\E.*\\Q\\E\n") ? "(?:.*\n)*" : line)
            .collect(joining());
    String printed =
        Files.readString(output)
            .lines()
            .map(line -> line.stripTrailing() + "\n")
            .collect(joining());
    assertThat(printed)
        .withFailMessage("The page promises:%n%s%nBut %s has:%n%s", promise, output, printed)
        .matches(pattern);
  }

  /** The real launcher would start Maven inside Maven. This one runs the classes under test. */
  private void writeLauncher() throws IOException {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    String arguments =
        Daemon.Code.ofThisJvm().javaArguments().stream().map(Terminal::quote).collect(joining(" "));
    Path launcher =
        Files.writeString(
            folder.resolve("holdfast"),
            "#!/bin/sh\nexec %s -XX:TieredStopAtLevel=1 -XX:+UseSerialGC %s \"$@\"\n"
                .formatted(quote(java), arguments));
    Files.setPosixFilePermissions(launcher, PosixFilePermissions.fromString("rwx------"));
  }

  private static String quote(Object word) {
    return ShellEnvironment.quote(word);
  }
}

package dev.holdfast.released;

import static java.util.stream.Collectors.joining;

import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Json;
import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.constantpool.PoolEntry;
import java.lang.classfile.constantpool.StringEntry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import tools.jackson.databind.JsonNode;

/** Reads the parts of a build's {@link Surface} for which nothing has to run. */
record BuiltSurface(Build build) {
  private static final Pattern DEFAULT_FROM_VARIABLE = Pattern.compile("\\$\\{env:(\\w+)");
  private static final String VARIABLE = "(HOLDFAST|CREDENTIALS|NOTIFY|WATCHDOG|SUDO)_[A-Z_]+";

  /** From the model that parses the command line. */
  Set<String> commands() throws IOException, ClassNotFoundException {
    var lines = new TreeSet<String>();
    for (CommandSpec command : allCommands()) {
      String name = command.qualifiedName();
      lines.add(name);
      for (OptionSpec option : command.options()) {
        String value = option.arity().max() == 0 ? "" : " VALUE";
        // The names of --help and --version are defaults of properties, as in ${a.b:---help}.
        Stream.of(option.names())
            .map(flag -> flag.replaceFirst("\\$\\{[\\w.]+:-(.*)}", "$1"))
            .forEach(flag -> lines.addAll(uses(name + " " + flag + value, option)));
      }
      for (PositionalParamSpec parameter : command.positionalParameters()) {
        lines.addAll(uses(name + " argument " + parameter.index().min(), parameter));
      }
    }
    return lines;
  }

  /** The ways to give it are lines of their own, so that more may be allowed but not fewer. */
  private static Set<String> uses(String name, ArgSpec argument) {
    var lines = new TreeSet<>(Set.of(name));
    if (!argument.required()) {
      lines.add(name + " may be left out");
    }
    if (argument.isMultiValue()) {
      lines.add(name + " may be repeated");
    }
    if (argument.completionCandidates() != null) {
      argument.completionCandidates().forEach(value -> lines.add(name + " may be " + value));
    }
    var variable = DEFAULT_FROM_VARIABLE.matcher(Objects.toString(argument.defaultValue()));
    if (variable.find()) {
      lines.add(name + " defaults to $" + variable.group(1));
    }
    return lines;
  }

  private List<CommandSpec> allCommands() throws IOException, ClassNotFoundException {
    return withSubcommands(new CommandLine(build.load("cli/Main")).setInterpolateVariables(false))
        .toList();
  }

  private static Stream<CommandSpec> withSubcommands(CommandLine command) {
    return Stream.concat(
        Stream.of(command.getCommandSpec()),
        command.getSubcommands().values().stream().flatMap(BuiltSurface::withSubcommands));
  }

  /** Those that the code names itself. A flag's is with its command, and a key's with the keys. */
  Set<String> variables() throws IOException {
    var names = new TreeSet<String>();
    for (Path file : Fixture.files(build.classes())) {
      if (file.toString().endsWith(".class")) {
        for (PoolEntry entry : ClassFile.of().parse(file).constantPool()) {
          if (entry instanceof StringEntry text && text.stringValue().matches(VARIABLE)) {
            names.add(text.stringValue());
          }
        }
      }
    }
    return names;
  }

  /** From the compiled ABIs. Clients read events, errors and structs by their fields' names. */
  Set<String> contracts() throws IOException {
    var lines = new TreeSet<String>();
    for (Path file : Fixture.files(build.checkout().resolve("contracts/out/export"))) {
      String name = file.getFileName().toString();
      if (name.endsWith(".abi")) {
        for (JsonNode entry : Json.MAPPER.readTree(file)) {
          lines.add(name.replace(".abi", " ") + signature(entry));
        }
      }
    }
    return lines;
  }

  private static String signature(JsonNode entry) {
    String type = entry.get("type").asString();
    String outputs =
        entry.path("outputs").isEmpty() ? "" : " returns " + tuple(entry.get("outputs"), false);
    return "%s %s%s %s%s"
        .formatted(
            type,
            entry.path("name").asString(""),
            tuple(entry.path("inputs"), type.equals("event") || type.equals("error")),
            entry.path("stateMutability").asString(""),
            outputs)
        .strip();
  }

  private static String tuple(JsonNode parameters, boolean named) {
    return parameters
        .valueStream()
        .map(
            it ->
                it.get("type").asString().replace("tuple", tuple(it.path("components"), true))
                    + (it.path("indexed").asBoolean(false) ? " indexed" : "")
                    + (named ? " " + it.get("name").asString() : ""))
        .collect(joining(", ", "(", ")"));
  }

  /** As TypeScript's compiler sees the package. */
  List<String> client() {
    Path script =
        Directories.checkout().resolve("daemon/src/test/resources/released/client-exports.cjs");
    return Build.output("node", script, build.checkout().resolve("web")).lines().toList();
  }

  /** With the hash of each, because a database that ran one never runs it again. */
  Set<String> migrations() throws IOException {
    var lines = new TreeSet<String>();
    for (Path file : Fixture.files(build.checkout().resolve("sql"))) {
      lines.add(file.getFileName() + " " + Fixture.sha256(Files.readAllBytes(file)));
    }
    return lines;
  }
}

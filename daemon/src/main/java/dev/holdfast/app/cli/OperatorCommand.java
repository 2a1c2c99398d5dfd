package dev.holdfast.app.cli;

import picocli.CommandLine.Mixin;

/** A command that works from the daemon's configuration. */
abstract class OperatorCommand {
  @Mixin ConfigOption config;
  @Mixin Output output;
}

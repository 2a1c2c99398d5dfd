package dev.holdfast.app.cli;

import picocli.CommandLine.Mixin;

/** A command that anyone can run against a service's API. */
abstract class ClientCommand {
  @Mixin ApiClient api;
  @Mixin Output output;
}

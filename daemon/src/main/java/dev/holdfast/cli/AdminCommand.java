package dev.holdfast.cli;

import picocli.CommandLine.Command;

@Command(
    name = "admin",
    description = "Commands for operators. Each is recorded in the database.",
    subcommands = {})
final class AdminCommand {}

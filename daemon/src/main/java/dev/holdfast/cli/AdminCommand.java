package dev.holdfast.cli;

import picocli.CommandLine.Command;

@Command(
    name = "admin",
    description = "Commands for operators. Each is recorded in the database.",
    subcommands = {
      BlockCommand.Block.class,
      BlockCommand.Unblock.class,
      TokenCommands.Mint.class,
      TokenCommands.Show.class,
      TokenCommands.Revoke.class,
      TokenCommands.Rotate.class
    })
final class AdminCommand {}

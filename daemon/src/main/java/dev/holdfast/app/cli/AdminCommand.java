package dev.holdfast.app.cli;

import picocli.CommandLine.Command;

@Command(
    name = "admin",
    description = "Commands for operators. Each change is recorded in the audit log.",
    subcommands = {
      QueueCommands.Queue.class,
      QueueCommands.Retry.class,
      MaintenanceCommand.class,
      PeerCommand.Drain.class,
      PeerCommand.Uncordon.class,
      OwnerCommand.Price.class,
      OwnerCommand.Withdraw.class,
      OwnerCommand.SetOperator.class,
      BackupCommands.Write.class,
      BackupCommands.Read.class,
      QueueCommands.Log.class,
      BlockCommand.Block.class,
      BlockCommand.Unblock.class,
      TokenCommands.Mint.class,
      TokenCommands.Show.class,
      TokenCommands.Revoke.class,
      TokenCommands.Rotate.class
    })
final class AdminCommand {}

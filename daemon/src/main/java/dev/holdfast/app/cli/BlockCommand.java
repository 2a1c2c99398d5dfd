package dev.holdfast.app.cli;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.InvalidCidException;
import dev.holdfast.serve.denylist.AdminBlocks;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code admin block} and {@code admin unblock}. */
abstract class BlockCommand extends OperatorCommand implements Runnable {
  private static final Pattern ROOT_THEN_PATH =
      Pattern.compile("(?i)(https?://[^/]*\\.ipfs\\.[^/]*|(.*ipfs(://|/))?[a-z0-9]{40,})/[^/?#].*");

  private record Outcome(Cid cid, boolean blocked, String reason) {}

  @Parameters(paramLabel = "CID", description = "A root, or any block inside one, with no path.")
  String given;

  @Option(
      names = "--reason",
      required = true,
      paramLabel = "TEXT",
      description =
          "Why, for the audit record. The reason for a block is also shown to the public.")
  String reason;

  @Command(name = "block", description = "Stop serving and taking payments for a CID.")
  static final class Block extends BlockCommand {
    @Override
    public void run() {
      Cid cid = cid();
      apply(cid, true, blocks -> blocks.block(cid, reason));
    }
  }

  @Command(name = "unblock", description = "Undo `block`. What is still paid for is served again.")
  static final class Unblock extends BlockCommand {
    @Override
    public void run() {
      Cid cid = cid();
      apply(cid, false, blocks -> blocks.unblock(cid, reason));
    }
  }

  /** Elsewhere a path stands for its whole root, which here would take down more than was meant. */
  Cid cid() {
    Cid cid;
    try {
      cid = Cid.parse(given);
    } catch (InvalidCidException e) {
      throw new IllegalArgumentException("that is not a usable CID: " + e.getMessage(), e);
    }
    if (ROOT_THEN_PATH.matcher(given.strip()).matches()) {
      throw new IllegalArgumentException(
          "give the file's own CID (the last in its X-Ipfs-Roots header), or put the path in a .deny file");
    }
    return cid;
  }

  void apply(Cid cid, boolean blocked, Consumer<AdminBlocks> change) {
    Outcome outcome =
        config.withDatabase(
            (_, jdbi) -> {
              change.accept(new AdminBlocks(jdbi));
              return new Outcome(cid, blocked, reason);
            });
    output.result(
        outcome,
        () ->
            blocked
                ? cid + " is blocked. Purge it from any cache in front of the gateway."
                : cid + " is unblocked, unless a .deny file also lists it.");
  }
}

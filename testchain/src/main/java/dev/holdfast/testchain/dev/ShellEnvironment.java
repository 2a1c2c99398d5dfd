package dev.holdfast.testchain.dev;

import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The {@code env} file, which points a shell's {@code ipfs}, {@code cast} and CLI at the stack. */
public final class ShellEnvironment {
  private ShellEnvironment() {}

  public static Path write(Stack stack) throws IOException {
    var evm = stack.evm();
    String text =
        "# Source this file to use the local stack. Its keys are public: keep them off real chains.\n"
            + "export PATH=%s:%s:\"$PATH\"\n"
                .formatted(quote(Tools.ipfs().getParent()), quote(Tools.cast().getParent()))
            + export("IPFS_PATH", stack.outsider().repository())
            + export("ETH_RPC_URL", evm.anvil().url())
            + export("REGISTRY", evm.deployment().registry())
            + export("TOKEN", evm.deployment().token())
            + export("HOLDFAST_KEYPAIR", stack.solana().fundedKeypair())
            + export("GATEWAY", stack.gateway().url())
            + export("HOLDFAST_API", stack.api().url())
            + export("HOLDFAST_CONFIG", stack.daemon().configFile())
            + export("HOLDFAST_PRIVATE_KEY", evm.wallet().privateKey());
    return Files.writeString(stack.directory().resolve("env"), text);
  }

  /** One shell word. */
  public static String quote(@Nullable Object value) {
    String text = String.valueOf(value);
    return text.matches("[\\w./:-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  private static String export(String name, Object value) {
    return "export " + name + "=" + quote(value) + "\n";
  }
}

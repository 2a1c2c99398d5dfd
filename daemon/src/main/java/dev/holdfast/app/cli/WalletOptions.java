package dev.holdfast.app.cli;

import dev.holdfast.chain.evm.EvmKey;
import dev.holdfast.chain.evm.EvmWallet;
import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.chain.solana.Keypair;
import dev.holdfast.platform.config.Secret;
import dev.holdfast.platform.text.TextFile;
import java.io.Console;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A person's key and node. A key is never an argument, where other users could read it. */
final class WalletOptions {
  private static final String KEY_VARIABLE = "HOLDFAST_PRIVATE_KEY";

  @Option(
      names = "--rpc",
      paramLabel = "URL",
      defaultValue = "${env:HOLDFAST_RPC}",
      description =
          "A node of the chain (default: $HOLDFAST_RPC, or else the one that the service offers).")
  @Nullable String rpc;

  @Option(
      names = "--key-file",
      paramLabel = "FILE",
      description =
          "An EVM private key in hex, or an encrypted keystore (default: the key in $"
              + KEY_VARIABLE
              + ").")
  @Nullable Path keyFile;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "The keystore's password (default: ask).")
  @Nullable Path passwordFile;

  @Option(
      names = "--keypair",
      paramLabel = "FILE",
      defaultValue = "${env:HOLDFAST_KEYPAIR}",
      description = "A keypair in the Solana CLI's format (default: the file $HOLDFAST_KEYPAIR).")
  @Nullable Path keypair;

  RpcUrl rpc(@Nullable String offered) {
    String url = rpc == null ? offered : rpc;
    if (url == null) {
      throw new IllegalArgumentException("name a node of the chain with --rpc");
    }
    return RpcUrl.parse(url.strip());
  }

  EvmWallet evm(@Nullable String offeredRpc) {
    EvmKey key = key();
    return EvmWallet.connect(rpc(offeredRpc), key);
  }

  Keypair solana() {
    if (keypair == null) {
      throw new IllegalArgumentException("give a wallet with --keypair, or set HOLDFAST_KEYPAIR");
    }
    return Keypair.parse(TextFile.read(keypair));
  }

  EvmKey key() {
    String text = keyFile == null ? System.getenv(KEY_VARIABLE) : TextFile.read(keyFile).strip();
    if (text == null) {
      throw new IllegalArgumentException("give a wallet with --key-file, or set " + KEY_VARIABLE);
    }
    return text.startsWith("{") ? EvmKey.decrypt(text, password()) : EvmKey.parse(text);
  }

  @SuppressWarnings("SystemConsoleNull") // It is null again without a terminal, since JDK 25.
  private Secret password() {
    if (passwordFile != null) {
      return new Secret(TextFile.read(passwordFile).lines().findFirst().orElse(""));
    }
    Console console = System.console();
    char[] typed = console == null ? null : console.readPassword("Keystore password: ");
    if (typed == null) {
      throw new IllegalArgumentException("give the keystore's password with --password-file");
    }
    return new Secret(new String(typed));
  }
}

package dev.holdfast.ops.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.nio.file.attribute.PosixFilePermissions.asFileAttribute;
import static java.nio.file.attribute.PosixFilePermissions.fromString;

import dev.holdfast.chain.evm.EvmKey;
import dev.holdfast.chain.solana.Keypair;
import dev.holdfast.ledger.journal.LocalSource;
import dev.holdfast.platform.text.TextFile;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.LocalDate;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes the configuration last and keeps every key that it finds, so a failed run can be repeated.
 */
public final class FirstRun {
  /** Where things went, and the keys' addresses. */
  public record Written(
      String config, String secrets, String operator, @Nullable String treasury) {}

  private final Path config;
  private final Path secrets;
  private final Clock clock;

  public FirstRun(Path config, Clock clock) {
    this.config = config.toAbsolutePath().normalize();
    this.secrets = this.config.resolveSibling("secrets");
    this.clock = clock;
  }

  public Written write(@Nullable Path dataDir, String chain, boolean solana) {
    if (!chain.matches("[a-z0-9][a-z0-9_-]{0,31}")
        || chain.equals(LocalSource.BALANCES)
        || (solana && chain.equals("solana"))) {
      throw new IllegalArgumentException(
          "--chain: use up to 32 small letters, digits, '-' and '_', and neither solana nor "
              + LocalSource.BALANCES);
    }
    if (Files.exists(config, NOFOLLOW_LINKS)) {
      throw new IllegalStateException(
          config + " exists; edit it, or move it away to start again with the same keys");
    }
    try {
      return writeFiles(dataDir(dataDir), chain, solana);
    } catch (AccessDeniedException e) {
      throw new IllegalStateException(
          "this user may not write " + e.getFile() + "; use sudo, or another --config", e);
    } catch (IOException e) {
      throw new IllegalStateException("cannot write beside " + config + ": " + e, e);
    }
  }

  private String dataDir(@Nullable Path given) {
    if (given != null) {
      return given.toAbsolutePath().normalize().toString();
    }
    return config.startsWith("/etc") ? "/var/lib/holdfast" : "data";
  }

  private Written writeFiles(String dataDir, String chain, boolean solana) throws IOException {
    Files.createDirectories(config.resolveSibling(""));
    Files.createDirectories(secrets, asFileAttribute(fromString("rwx------")));
    Files.setPosixFilePermissions(secrets, fromString("rwx------"));
    String operator = key("operator.key", NewKeys.hex(), text -> EvmKey.parse(text).address());
    String treasury = null;
    if (solana) {
      treasury =
          key("treasury.json", NewKeys.solanaKeypair(), text -> Keypair.parse(text).address());
      secret(secrets.resolve("solana-rpc-urls.txt"), "");
    }
    for (String name : Set.of("rpc-urls.txt", "storj-access.key", "storj-secret.key")) {
      secret(secrets.resolve(name), "");
    }
    // Outside the folder, all of which the daemon is handed: it has no use for this one.
    secret(config.resolveSibling("cluster.secret"), NewKeys.hex());
    String more = treasury == null ? "" : Template.solana(treasury, LocalDate.now(clock));
    secret(config, Template.config(dataDir, chain, more));
    Files.setPosixFilePermissions(config, fromString("rw-r-----"));
    return new Written(config.toString(), secrets.toString(), operator, treasury);
  }

  private String key(String name, String fresh, Function<String, String> address)
      throws IOException {
    Path file = secrets.resolve(name);
    secret(file, fresh);
    String text = TextFile.read(file);
    try {
      return address.apply(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
    }
  }

  /** Private from its first moment, and on the disk before anyone is told its address. */
  private static void secret(Path file, String text) throws IOException {
    var mode = fromString("rw-------");
    if (Files.exists(file, NOFOLLOW_LINKS)) {
      Files.setPosixFilePermissions(file, mode);
      return;
    }
    try (var channel = FileChannel.open(file, Set.of(CREATE_NEW, WRITE), asFileAttribute(mode))) {
      Channels.newOutputStream(channel).write(text.getBytes(UTF_8));
      channel.force(true);
    }
  }
}

package dev.holdfast.app.daemon;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Directories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Every table has one owning package. Others call its operations, or read a view. */
class TableOwnersTest {
  private static final Map<String, String> OWNERS =
      Map.ofEntries(
          entry(
              "ledger/journal",
              "chain chain_event chain_change chain_backlog decision escrow_mark"),
          entry(
              "ledger/content",
              "content content_member content_history archive_copy keeper_task maintenance"),
          entry("ledger/balance", "account pin_request open_draw"),
          entry("ledger/eventlog", "event event_log"),
          entry("chain/anchor", "anchor_cursor anchor_event"),
          entry("chain/evm", "evm_cursor evm_transaction evm_attempt"),
          entry(
              "chain/solana",
              "solana_cluster solana_cursor solana_signature solana_refund solana_anchor"),
          entry("storage/keeper", "block cordon"),
          entry("storage/capacity", "stored_bytes"),
          entry("serve/denylist", "denied denylist_pass"),
          entry("serve/signin", "token token_key sign_in_nonce"),
          entry("serve/upload", "upload upload_root"),
          entry("serve/webhook", "webhook webhook_delivery"),
          entry("proof/certificate", "certificate certificate_grant certificate_key"),
          entry("proof/ownership", "content_label"),
          entry("ops/status", "provider_usage"),
          entry("platform/adminlog", "admin_log"));

  private static final Path CODE =
      Directories.checkout().resolve("daemon/src/main/java/dev/holdfast");

  /** A table's place in a statement, or in a call that takes its name. */
  private static final Pattern USE =
      Pattern.compile(
          "(?:(?:FROM|JOIN|INTO|UPDATE|USING|TABLE)\\s+|(?:copyInto|\\.read)\\(db, \")([a-z_]+)(?:(?: [a-z]+)?,\\s+([a-z_]+))?");

  private static final Pattern WRITE =
      Pattern.compile("(?:INSERT INTO|UPDATE|DELETE FROM)\\s+([a-z_]+)");

  @Test
  void onlyItsOwnerNamesATable() throws IOException {
    var expected = new TreeMap<String, Set<String>>();
    OWNERS.forEach(
        (owner, tables) ->
            Stream.of(tables.split(" ")).forEach(table -> expected.put(table, Set.of(owner))));
    Map<String, Set<String>> users = packagesBy(USE);
    Set<String> tables = created("TABLE");
    users.keySet().retainAll(tables);

    assertThat(expected.keySet()).containsExactlyInAnyOrderElementsOf(tables);
    assertThat(users).containsExactlyInAnyOrderEntriesOf(expected);
  }

  /** PostgreSQL would pass a write to a simple view on to its table. */
  @Test
  void aViewIsOnlyRead() throws IOException {
    assertThat(packagesBy(WRITE).keySet())
        .contains("content")
        .doesNotContainAnyElementsOf(created("VIEW"));
  }

  /** Quartz's tables are its own. */
  private static Set<String> created(String kind) throws IOException {
    var names = new TreeSet<String>();
    for (Path migration : files(Directories.checkout().resolve("sql"))) {
      Pattern.compile("CREATE " + kind + " (?!qrtz_)(\\w+)")
          .matcher(Files.readString(migration))
          .results()
          .forEach(match -> names.add(match.group(1)));
    }
    return names;
  }

  private static Map<String, Set<String>> packagesBy(Pattern naming) throws IOException {
    var packages = new TreeMap<String, Set<String>>();
    for (Path file : files(CODE)) {
      for (Matcher use = naming.matcher(Files.readString(file)); use.find(); ) {
        IntStream.rangeClosed(1, use.groupCount())
            .mapToObj(use::group)
            .filter(Objects::nonNull)
            .forEach(
                name ->
                    packages
                        .computeIfAbsent(name, _ -> new TreeSet<>())
                        .add(CODE.relativize(file.getParent()).toString()));
      }
    }
    return packages;
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      return paths.filter(Files::isRegularFile).toList();
    }
  }
}

package dev.holdfast.app.daemon;

import static dev.holdfast.testchain.FaultProxy.any;
import static dev.holdfast.testchain.FaultProxy.path;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.checkup.Checklist;
import dev.holdfast.platform.checkup.Finding;
import dev.holdfast.platform.checkup.FolderCheck;
import dev.holdfast.platform.db.Database;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.S3Server;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("stack")
class StoreChecksTest {
  private static final String NODE = "ipfs.nodes.0";
  private static final String BUCKET = "archives.storj";
  private static final String DATABASE = "database";

  private final Stack stack = Stack.sharedParts();
  private final Patient patient = new Patient(stack);
  private final String prefix = "doctor-" + UUID.randomUUID();

  @AfterEach
  void close() {
    patient.close();
  }

  @Test
  void aSoundSetUpPassesAndNothingIsLeftBehind(@TempDir Path folder) {
    String database = stack.postgres().newDatabase();
    patient
        .config()
        .database(database)
        .evmChain("anvil", stack.newEvm())
        .set(BUCKET + ".prefix", prefix)
        .set("data_dir", folder.resolve("data").toString())
        .set("archives.nas.directory", folder.resolve("nas").toString());

    // A part that an earlier test stopped may still be coming back.
    Patient.Chart chart =
        patient
            .daemon()
            .await(
                "a clean bill",
                patient::examine,
                it ->
                    it.findings().stream()
                        .noneMatch(found -> found.result() == Finding.Result.FAIL));

    chart
        .has(Finding.Result.OK, BUCKET, "delete", "removed")
        .has(Finding.Result.OK, "chains.anvil", "operator", "is the registry's operator")
        .has(Finding.Result.OK, "ipfs.cluster", "nodes", "each peer");
    assertThat(folder).isEmptyDirectory();
    assertThat(ourObjects()).isEmpty();
    assertThat(count(database, "pg_tables WHERE schemaname = 'public'")).isZero();
  }

  @Test
  void foldersThatAreUnusableOrSmall(@TempDir Path folder) throws IOException {
    Path file = Files.createFile(folder.resolve("file"));
    patient.config().remove("archives").remove(DATABASE).set("data_dir", folder.toString());
    patient.examine().warns("archives", "bucket", "Add a bucket");
    assertThat(folder.resolve("postgres")).doesNotExist();
    var small = new Checklist("data_dir");
    FolderCheck.run(small, folder, Long.MAX_VALUE);
    new Patient.Chart(small.findings()).warns("data_dir", "folder", "uploads.total_quota");

    Files.createFile(
        Files.createDirectories(folder.resolve("postgres/data")).resolve("PG_VERSION"));
    Files.createDirectory(folder.resolve("postgres/lock"));
    patient.config().set("archives.nas.directory", file.resolve("nas").toString());
    patient
        .examine()
        .fails("archives.nas", "folder", "give it to the user")
        .fails(DATABASE, "embedded server", "database.url");
  }

  @Test
  void aBucketThatRefusesWritesRangesOrDeletes() {
    FaultProxy s3 = patient.proxy(stack.s3().url());
    patient.config().set(BUCKET + ".endpoint", s3.url()).set(BUCKET + ".prefix", prefix);
    String denied = "<Error><Code>AccessDenied</Code></Error>";

    s3.when(method("PUT")).refuse(403, denied);
    patient.examine().fails(BUCKET, "write", "write and read permission");

    s3.heal();
    s3.when(method("GET").and(path("/" + S3Server.BUCKET + "/" + prefix)))
        .rewriteReplyBytes((_, bytes) -> new byte[bytes.length]);
    patient.examine().fails(BUCKET, "ranged read", "honours Range");
    assertThat(ourObjects()).isEmpty();

    s3.heal();
    s3.when(method("DELETE")).refuse(403, denied);
    Patient.Chart chart = patient.examine();
    String left = ourObjects().getFirst();
    stack.s3().delete(left);
    chart.fails(BUCKET, "delete", "remove " + left.substring(prefix.length() + 1) + " by hand");
  }

  @Test
  void aKuboWithTheWrongSettingsOrVersion() {
    Kubo kubo = stack.outsider();
    FaultProxy rpc = patient.proxy(kubo.rpcUrl());
    patient
        .config()
        .set("ipfs.nodes", List.of(Map.of("rpc", rpc.url(), "gateway", stack.s3().url())));
    rpc.when(path("/api/v0/config"))
        .rewriteReply((_, body) -> body.replaceAll("(NoFetch|HashOnRead)\": ?true", "$1\":false"));
    rpc.when(path("/api/v0/swarm/peers")).answer(_ -> "{}");
    patient
        .examine()
        .fails(NODE, "gateway settings", "ipfs config --json Gateway.NoFetch true")
        .warns(NODE, "hash on read", "Datastore.HashOnRead true")
        .fails(NODE, "gateway", "Addresses.Gateway")
        .warns(NODE, "swarm", "port 4001")
        .warns("ipfs.cluster", "nodes", "Add it to ipfs.nodes");

    rpc.heal();
    rpc.when(path("/api/v0/config"))
        .answer(_ -> "{\"Value\":{\"NoFetch\":true,\"PublicGateways\":{\"localhost\":null}}}");
    patient.examine().fails(NODE, "gateway settings", "Gateway.PublicGateways");

    rpc.when(path("/api/v0/version")).answer(_ -> "{\"Version\":\"0.39.1\"}");
    patient.examine().fails(NODE, "version", "Upgrade Kubo to 0.40");
  }

  @Test
  void nodesAndServicesThatAreDownAndAClusterThatIsTooSmall() {
    FaultProxy down = patient.proxy(stack.cluster().url());
    down.when(any()).cut();
    patient
        .config()
        .set("ipfs.nodes", List.of(Map.of("rpc", down.url(), "gateway", down.url())))
        .set("ipfs.pinning_services.partner", Map.of("url", down.url(), "token", "token"))
        .set("ipfs.cluster.min_replicas", 3);
    patient
        .examine()
        .fails(NODE, "version", "systemctl start holdfast-kubo")
        .fails("ipfs.pinning_services.partner", "listing", "url and token")
        .fails("ipfs.cluster", "peers", "lower min_replicas");

    patient.config().set("ipfs.cluster.url", down.url());
    patient.examine().fails("ipfs.cluster", "peers", "systemctl start holdfast-cluster");
  }

  @Test
  void aDatabaseThatIsSomebodyElsesOrReadOnly() {
    String database = stack.postgres().newDatabase();
    execute(database, "CREATE TABLE shop (id int)");
    String options = "options=-c%20default_transaction_read_only=on%20-c%20synchronous_commit=off";
    patient.config().database(database + (database.contains("?") ? "&" : "?") + options);
    patient
        .examine()
        .fails(DATABASE, "writing", "primary")
        .warns(DATABASE, "durability", "= on in postgresql.conf")
        .fails(DATABASE, "schema", "a database of its own");

    // Now no notification can be sent, as none arrives through a pooler.
    execute(
        database,
        """
        DROP SCHEMA public CASCADE;
        ALTER FUNCTION pg_notify RENAME TO pg_notify_no_more
        """);
    patient.config().database(database);
    patient
        .examine()
        .fails(DATABASE, "writing", "OWNER TO")
        .fails(DATABASE, "sessions", "a pooler in transaction mode");
  }

  @Test
  void aSchemaThatIsOlderOrNewerOrKnowsAChainByAnotherName() {
    String url = stack.postgres().newDatabase();
    patient.config().database(url);
    Settings settings = patient.settings();
    try (var database = new Database(settings.database())) {
      Resources.prepare(settings, database);
    }
    long chains = count(url, "chain");
    patient.config().evmChain("another", stack.newEvm());
    patient.examine().has(Finding.Result.OK, DATABASE, "chain names", "none");
    assertThat(count(url, "chain")).isEqualTo(chains);

    patient.config().remove("chains.anvil").evmChain("renamed", stack.evm());
    patient.examine().fails(DATABASE, "chain names", "the name that it had");

    execute(url, "DELETE FROM flyway_schema_history WHERE installed_rank > 1");
    patient.examine().warns(DATABASE, "schema", "holdfast migrate");

    execute(url, "UPDATE flyway_schema_history SET version = '999'");
    patient.examine().fails(DATABASE, "schema", "Install the release");
  }

  private List<String> ourObjects() {
    return stack.s3().list().stream().filter(key -> key.startsWith(prefix)).toList();
  }

  private static Predicate<FaultProxy.Call> method(String name) {
    return call -> call.method().equals(name);
  }

  private static void execute(String database, String sql) {
    Jdbi.create(database).useHandle(db -> db.execute(sql));
  }

  private static long count(String database, String rows) {
    return Jdbi.create(database)
        .withHandle(db -> db.select("SELECT count(*) FROM " + rows).mapTo(Long.class).one());
  }
}
